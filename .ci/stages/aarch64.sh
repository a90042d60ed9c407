# shellcheck shell=bash
# aarch64 under qemu: another long double, an unsigned char, and fused multiply-add by default.
source "$(dirname "$0")/../common.sh"

need_packages "${build_packages[@]}" g++-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user

# Debian's arm64 libraries are unpacked into a directory of ours, so that the system stays as it is.
sysroot=$work/arm64-root
libraries=$sysroot/usr/lib/aarch64-linux-gnu
if [[ ! -d $sysroot ]]; then
    mkdir -p lists/partial cache
    touch status
    apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Acquire::Retries=5
        -o "APT::Sandbox::User=$(id -un)" -o "Dir::Cache=$PWD/cache"
        -o "Dir::State::lists=$PWD/lists" -o "Dir::State::status=$PWD/status")
    "${apt[@]}" update || true # as in need_packages
    "${apt[@]}" download check libsubunit{0,-dev} libgmp{10,-dev} lib{blas,lapack}{3,-dev} \
        libgfortran5
    for package in *.deb; do
        dpkg-deb --extract "$package" "$sysroot"
    done
    # What update-alternatives would do.
    cp -a "$libraries"/{blas,lapack}/* "$libraries"
    cp "$libraries"/pkgconfig/blas{-netlib,}.pc
    cp "$libraries"/pkgconfig/lapack{-netlib,}.pc
fi

cat >"$work/aarch64.ini" <<END
[constants]
compile_flags = ['-isystem$sysroot/usr/include', '-isystem$sysroot/usr/include/aarch64-linux-gnu']
link_flags = ['-L$libraries', '-Wl,-rpath-link,$libraries']

[binaries]
c = 'aarch64-linux-gnu-gcc'
cpp = 'aarch64-linux-gnu-g++'
ar = 'aarch64-linux-gnu-ar'
strip = 'aarch64-linux-gnu-strip'
pkgconfig = 'pkg-config'
exe_wrapper = ['qemu-aarch64', '-L', '/usr/aarch64-linux-gnu', '-E', 'LD_LIBRARY_PATH=$libraries']

[properties]
sys_root = '$sysroot'
pkg_config_libdir = '$libraries/pkgconfig'

[built-in options]
c_args = compile_flags
cpp_args = compile_flags
c_link_args = link_flags
cpp_link_args = link_flags

[host_machine]
system = 'linux'
cpu_family = 'aarch64'
cpu = 'aarch64'
endian = 'little'
END
configure "$work/aarch64" --cross-file "$work/aarch64.ini" --werror -Dtests=enabled \
    -Dexamples=disabled -Dopenmp=enabled -Dcholmod=disabled
run_suite aarch64 portable
