package io.espalier.bindings.linux;

import static io.espalier.bindings.linux.LinuxCalls.LIBC;

import io.espalier.bindings.socket.KernelException;

/** Turns a failed call into an exception. */
final class Errno {
    private Errno() {}

    static int check(int result, String action) throws KernelException {
        if (result < 0) {
            throw new KernelException(action, jnr.ffi.Runtime.getRuntime(LIBC).getLastError());
        }
        return result;
    }
}
