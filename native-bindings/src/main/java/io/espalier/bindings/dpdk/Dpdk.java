package io.espalier.bindings.dpdk;

import io.espalier.bindings.linux.Cores;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;

/** DPDK's environment, which a process starts once and keeps. */
public final class Dpdk {
    private static boolean started;

    private Dpdk() {}

    /**
     * Loads the shim from the directory in the property {@code espalier.native} and starts DPDK, with no devices. A
     * second call does nothing. No thread's affinity changes, and any number of processes can do this at once.
     *
     * @param hugePages needed for PCI devices
     * @param heapMebibytes without huge pages, the room for DPDK's rings and drivers; packet buffers are apart
     */
    public static synchronized void start(boolean hugePages, int heapMebibytes) throws DpdkException {
        if (started) {
            return;
        }
        load();
        String cores = Cores.allowed().stream().mapToObj(Integer::toString).collect(Collectors.joining(","));
        List<String> arguments = new ArrayList<>(
                List.of("espalier", "--lcores=0@(" + cores + ")", "--no-telemetry", "--log-level=*:error"));
        // Allowing only an address that is never a NIC keeps the PCI bus from claiming every device that it could.
        arguments.addAll(
                hugePages
                        ? List.of("--in-memory", "--allow=0000:00:00.0")
                        : List.of("--no-huge", "-m", Integer.toString(heapMebibytes), "--no-pci", "--no-shconf"));
        int result = onOwnThread(() -> Shim.CALLS.esp_eal_init(arguments.size(), arguments.toArray(String[]::new)));
        try {
            Shim.check(result, "start DPDK");
        } catch (DpdkException e) {
            throw hugePages
                    ? new DpdkException(e.getMessage() + ": run as root and reserve huge pages, such as with "
                            + "'dpdk-hugepages.py --setup 1G'")
                    : e;
        }
        started = true;
    }

    /** Gives the calling thread a cache in every pool. Pin the thread first. */
    public static void registerThread() throws DpdkException {
        Shim.check(Shim.CALLS.esp_thread_register(), "register a thread with DPDK");
    }

    public static void unregisterThread() {
        Shim.CALLS.esp_thread_unregister();
    }

    static Path shimPath() {
        return Path.of(System.getProperty("espalier.native", "."), "libespalier-dpdk.so")
                .toAbsolutePath();
    }

    /** For calls that leave a mark on their thread, such as its affinity. */
    static int onOwnThread(IntSupplier call) {
        return CompletableFuture.supplyAsync(call::getAsInt, task -> new Thread(task, "dpdk-setup").start())
                .join();
    }

    private static void load() throws DpdkException {
        if (!Files.isRegularFile(shimPath())) {
            throw new DpdkException(shimPath() + " is missing: build or install Espalier again");
        }
        try {
            Shim.takeComplaint();
        } catch (LinkageError e) {
            String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
            throw new DpdkException("cannot load DPDK (" + cause + "): install the dpdk package, of the release that "
                    + "Espalier was built with");
        }
    }
}
