package io.espalier.bindings.namespace;

import jnr.ffi.LibraryLoader;

/** The C library's calls for namespaces. It is public only because jnr-ffi generates its implementation elsewhere. */
public interface NamespaceCalls {
    NamespaceCalls LIBC = LibraryLoader.create(NamespaceCalls.class).load("libc.so.6");

    int open(String path, int flags);

    int setns(int fd, int type);

    int close(int fd);

    int if_nametoindex(String name);
}
