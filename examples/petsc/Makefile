# Needs PETSc and libotreg where pkg-config finds them.
CC = mpicc
CFLAGS = -O2 -Wall $(shell pkg-config --cflags PETSc otreg)
LDLIBS = $(shell pkg-config --libs PETSc otreg) -lm

control: control.o poisson.o
control.o poisson.o: poisson.h
