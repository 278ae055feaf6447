package io.espalier.fastpath;

import io.espalier.bindings.linux.Cores;
import io.espalier.fastpath.forward.Worker;
import io.espalier.fastpath.port.Workforce;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is fixed for the life of a fast path. All else comes by command.
 *
 * @param cores one pinned worker for each; none gives one worker that sleeps when idle
 * @param bufferMebibytes the size of the pool of standard packet buffers
 * @param tableMebibytes the most that entries and matches may take
 */
public record Options(
        Path sharedMemory,
        List<Integer> cores,
        Layout layout,
        int bufferMebibytes,
        int tableMebibytes,
        boolean hugePages) {
    private static final int DEFAULT_BUFFER_MIB = 32;
    private static final int DEFAULT_HUGE_BUFFER_MIB = 256;
    private static final int DEFAULT_TABLE_MIB = 256;
    private static final int MAX_BUFFER_MIB = 1 << 16;
    private static final int MAX_TABLE_MIB = 4096;

    /** How several workers divide the work. */
    public enum Layout {
        /** Each takes whole receive queues. */
        PARALLEL,
        /** The first receives everything, and each sends on its share of the ports. */
        PIPELINED
    }

    public Options {
        cores = List.copyOf(cores);
        require(
                bufferMebibytes >= 1 && bufferMebibytes <= MAX_BUFFER_MIB,
                "memory must be from 1 to " + MAX_BUFFER_MIB + " MiB");
        require(
                tableMebibytes >= 1 && tableMebibytes <= MAX_TABLE_MIB,
                "table-memory must be from 1 to " + MAX_TABLE_MIB + " MiB");
        require(cores.size() <= Worker.MAX_WORKERS, "cores may list " + Worker.MAX_WORKERS + " cores at most");
        require(Set.copyOf(cores).size() == cores.size(), "cores lists a core twice");
    }

    /**
     * Reads the process's arguments.
     *
     * @throws IllegalArgumentException with a sentence for the operator
     */
    public static Options parse(String... arguments) {
        Map<String, String> given = new HashMap<>();
        for (Iterator<String> words = List.of(arguments).iterator(); words.hasNext(); ) {
            String flag = words.next();
            require(flag.equals("--huge-pages") || words.hasNext(), flag + " needs a value");
            given.put(flag, flag.equals("--huge-pages") ? "" : words.next());
        }
        boolean hugePages = given.remove("--huge-pages") != null;
        String path = Objects.requireNonNullElse(given.remove("--shared-memory"), "");
        String cores = given.remove("--cores");
        String layout = Objects.requireNonNullElse(given.remove("--layout"), "parallel");
        int buffers = number(given.remove("--memory"), hugePages ? DEFAULT_HUGE_BUFFER_MIB : DEFAULT_BUFFER_MIB);
        int tables = number(given.remove("--table-memory"), DEFAULT_TABLE_MIB);
        require(given.isEmpty(), "the fast path has no option " + String.join(" or ", given.keySet()));
        require(!path.isEmpty(), "the fast path needs --shared-memory FILE");
        require(layout.matches("parallel|pipelined"), "layout must be parallel or pipelined");
        List<Integer> coreList = cores == null
                ? List.of()
                : Stream.of(cores.split(",", -1)).map(core -> number(core, 0)).toList();
        coreList.forEach(
                core -> require(Cores.exists(core), "this machine has no core " + core + ": correct fastpath.cores"));
        return new Options(
                Path.of(path), coreList, Layout.valueOf(layout.toUpperCase(Locale.ROOT)), buffers, tables, hugePages);
    }

    Workforce workforce() {
        List<Integer> nodes =
                cores.isEmpty() ? List.of(0) : cores.stream().map(Cores::node).toList();
        return new Workforce(nodes, layout == Layout.PIPELINED ? 1 : nodes.size());
    }

    private static int number(@Nullable String text, int fallback) {
        if (text == null) {
            return fallback;
        }
        require(text.matches("[0-9]{1,9}"), "'" + text + "' is not a whole number");
        return Integer.parseInt(text);
    }

    private static void require(boolean condition, String problem) {
        if (!condition) {
            throw new IllegalArgumentException(problem);
        }
    }
}
