package io.espalier.bindings.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import jnr.ffi.LibraryLoader;
import jnr.ffi.annotations.In;
import org.agrona.BufferUtil;

/** The process that this JVM runs in. */
public final class ThisProcess {
    private static final int CAP_NET_ADMIN = 12;
    private static final int CAP_NET_RAW = 13;
    private static final String EFFECTIVE_CAPABILITIES = "CapEff:";

    /** Public only because jnr-ffi generates its implementation elsewhere. */
    public interface Calls {
        int execv(long path, @In long[] arguments);

        String strerror(int errno);
    }

    private ThisProcess() {}

    /** Whether it may open raw sockets and change interfaces. */
    public static boolean mayRunTheNetwork() throws IOException {
        long needed = 1L << CAP_NET_ADMIN | 1L << CAP_NET_RAW;
        return Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith(EFFECTIVE_CAPABILITIES))
                .mapToLong(line -> Long.parseUnsignedLong(
                        line.substring(EFFECTIVE_CAPABILITIES.length()).strip(), 16))
                .anyMatch(held -> (held & needed) == needed);
    }

    /** Runs another program in its place, under the same process ID. It returns only by throwing. */
    public static void replaceWith(List<String> command) throws IOException {
        List<byte[]> words =
                command.stream().map(word -> (word + '\0').getBytes(UTF_8)).toList();
        ByteBuffer text = ByteBuffer.allocateDirect(
                words.stream().mapToInt(word -> word.length).sum());
        long[] arguments = new long[words.size() + 1];
        for (int i = 0; i < words.size(); i++) {
            arguments[i] = BufferUtil.address(text) + text.position();
            text.put(words.get(i));
        }
        Calls libc = LibraryLoader.create(Calls.class).load("libc.so.6");
        libc.execv(arguments[0], arguments);
        String cause = libc.strerror(jnr.ffi.Runtime.getRuntime(libc).getLastError());
        BufferUtil.free(text);
        throw new IOException("cannot run " + command.get(0) + ": " + cause);
    }
}
