# Needs libotreg-petsc where pkg-config finds it.
CC = mpicc
CFLAGS = -O2 -Wall $(shell pkg-config --cflags otreg-petsc)
LDLIBS = $(shell pkg-config --libs otreg-petsc) -lm

control: control.o poisson.o
control.o poisson.o: poisson.h
