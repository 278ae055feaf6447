package io.espalier.bindings.socket;

import static io.espalier.bindings.socket.SocketCalls.LIBC;

import java.io.IOException;

/** The kernel refused a call or a netlink request. */
public final class KernelException extends IOException {
    public static final int EPERM = 1;
    public static final int EINTR = 4;
    public static final int EAGAIN = 11;
    public static final int EAFNOSUPPORT = 97;
    public static final int ENOBUFS = 105;

    private static final long serialVersionUID = 1L;

    private final int errno;

    /** @param action what was tried, to follow the word "cannot" */
    public KernelException(String action, int errno) {
        super("cannot " + action + ": " + LIBC.strerror(errno));
        this.errno = errno;
    }

    public int errno() {
        return errno;
    }

    static int lastErrno() {
        return jnr.ffi.Runtime.getRuntime(LIBC).getLastError();
    }

    static int check(int result, String action) throws KernelException {
        if (result < 0) {
            throw new KernelException(action, lastErrno());
        }
        return result;
    }
}
