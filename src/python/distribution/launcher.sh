#!/bin/sh
# Starts the build of PepLab that has the widest vector instructions of this processor.
self=$0
if [ -L "$self" ]; then
  self=$(command -p readlink -f "$self")
fi
case $self in
  */*) folder=${self%/*} ;;
  *) folder=. ;;
esac

# glibc's loader lists the instruction sets that both the processor and the kernel support.
case $(/lib64/ld-linux-x86-64.so.2 --help 2>/dev/null) in
  *"x86-64-v4 (supported"*) exec "$folder/peplab-x86-64-v4" "$@" ;;
  *"x86-64-v3 (supported"*) exec "$folder/peplab-x86-64-v3" "$@" ;;
  *x86-64-v3*) missing="a processor with AVX2" ;;
  *) missing="glibc 2.34 or later" ;;
esac
echo "error: This build of PepLab needs $missing. Build it on this machine with PEPLAB_NATIVE=0, as docs/install.md describes." >&2
exit 2
