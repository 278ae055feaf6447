package io.espalier.bindings.namespace;

import static io.espalier.bindings.namespace.NamespaceCalls.LIBC;

import io.espalier.bindings.socket.KernelException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** A network namespace, by the name that {@code ip netns} knows it by. */
public record NetworkNamespace(String name) {
    private static final int O_RDONLY_CLOEXEC = 0x80000;
    private static final int CLONE_NEWNET = 0x40000000;

    /** Opens something that stays in the namespace where it was opened, as a socket does. */
    public interface Opener<T> {
        T open() throws IOException;
    }

    public Path file() {
        return Path.of("/run/netns", name);
    }

    /** Runs the opener inside this namespace, on a thread that ends with it. Any thread may then use the result. */
    public <T> T open(Opener<T> opener) {
        try {
            return CompletableFuture.supplyAsync(() -> enterAndOpen(opener), task -> new Thread(task, name).start())
                    .join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** The index of an interface in the calling thread's namespace. */
    static int indexOf(String interfaceName) throws KernelException {
        int index = LIBC.if_nametoindex(interfaceName);
        if (index == 0) {
            throw refusal("find the interface " + interfaceName);
        }
        return index;
    }

    private <T> T enterAndOpen(Opener<T> opener) {
        int fd = LIBC.open(file().toString(), O_RDONLY_CLOEXEC);
        try {
            if (fd < 0 || LIBC.setns(fd, CLONE_NEWNET) < 0) {
                throw refusal("enter the network namespace " + name);
            }
            return opener.open();
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        } finally {
            LIBC.close(fd);
        }
    }

    private static KernelException refusal(String action) {
        return new KernelException(action, jnr.ffi.Runtime.getRuntime(LIBC).getLastError());
    }
}
