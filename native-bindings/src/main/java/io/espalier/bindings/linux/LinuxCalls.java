package io.espalier.bindings.linux;

import jnr.ffi.LibraryLoader;
import jnr.ffi.annotations.In;
import jnr.ffi.annotations.Out;

/** The C library's calls. It is public only because jnr-ffi generates its implementation elsewhere. */
public interface LinuxCalls {
    LinuxCalls LIBC = LibraryLoader.create(LinuxCalls.class).load("libc.so.6");

    int open(String path, int flags);

    int close(int fd);

    long read(int fd, long buffer, long length);

    long write(int fd, long buffer, long length);

    int ioctl(int fd, long request, long argument);

    int socket(int domain, int type, int protocol);

    int getsockname(int fd, long address, long length);

    int getsockopt(int fd, int level, int option, long value, long length);

    int setsockopt(int fd, int level, int option, @In int[] value, int length);

    long send(int fd, long buffer, long length, int flags);

    int eventfd(int initial, int flags);

    int epoll_create1(int flags);

    int epoll_ctl(int epoll, int operation, int fd, @In int[] event);

    int epoll_wait(int epoll, long events, int capacity, int timeoutMs);

    int sched_getaffinity(int thread, long bytes, @Out long[] mask);

    int sched_setaffinity(int thread, long bytes, @In long[] mask);

    /** The stub that jnr-ffi 2.3.7 makes for exactly six numbers garbles the last. A seventh avoids that stub. */
    long mmap(long address, long length, int protection, int flags, int fd, long offset, long unused);

    int munmap(long address, long length);

    int madvise(long address, long length, int advice);
}
