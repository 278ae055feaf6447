package io.espalier.bindings.socket;

import jnr.ffi.LibraryLoader;
import jnr.ffi.annotations.In;

/** The C library's socket calls. It is public only because jnr-ffi generates its implementation elsewhere. */
public interface SocketCalls {
    SocketCalls LIBC = LibraryLoader.create(SocketCalls.class).load("libc.so.6");

    int socket(int domain, int type, int protocol);

    int setsockopt(int fd, int level, int option, @In int[] value, int length);

    int bind(int fd, long address, int length);

    long sendmsg(int fd, long header, int flags);

    long recvmsg(int fd, long header, int flags);

    int eventfd(int initial, int flags);

    long read(int fd, long buffer, long length);

    long write(int fd, @In long[] buffer, long length);

    int ppoll(long fds, long count, long timeout, long signalMask);

    int close(int fd);

    String strerror(int errno);
}
