package io.espalier.benchmarks.traffic.command;

import static io.espalier.benchmarks.traffic.command.Checks.require;
import static io.espalier.text.PlainText.quoted;

import io.espalier.benchmarks.traffic.trial.Rig;
import io.espalier.bindings.dpdk.EthDevice;
import io.espalier.bindings.linux.Cores;
import io.espalier.shm.command.Device;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the copies arrive, and which cores serve the ports. */
final class PortOptions {
    static final String FORMS = "kernel:eth1, pci:0000:03:00.0 or vdev:net_memif0,role=client";

    /** The warm-up takes one of DPDK's. */
    private static final int MOST_PORTS = EthDevice.MAX_DEVICES - 1;

    @Option(names = "--rx", paramLabel = "PORT", description = "A branch. Repeat it for each. " + FORMS + ".")
    private List<Device> rx = new ArrayList<>();

    @Option(
            names = "--cores",
            split = ",",
            paramLabel = "CORE",
            description = "The first sends, and the others share the branches. Default: one unpinned thread.")
    private List<Integer> cores = new ArrayList<>();

    @Option(
            names = "--wait",
            paramLabel = "TIME",
            description = "Missing frames are lost after this much silence. Default: 2s.")
    private Duration wait = Duration.ofSeconds(2);

    static Device device(String text) {
        String name = text.substring(text.indexOf(':') + 1);
        String kind = text.substring(0, text.length() - name.length()).toLowerCase(Locale.ROOT);
        return switch (name.isEmpty() ? "" : kind) {
            case "kernel:" -> Device.kernel(name);
            case "pci:" -> Device.pci(name);
            case "vdev:" -> Device.vdev(name);
            default -> throw new IllegalArgumentException("expected " + FORMS + ", but found " + quoted(text));
        };
    }

    void requireBranches() {
        require(!rx.isEmpty(), "give --rx for each port that should get a copy");
    }

    Rig.Setup setup(@Nullable Device tx, int largestFrame) {
        require(Set.copyOf(rx).size() == rx.size(), "--rx names a port twice");
        Map<String, Device> byName = new HashMap<>();
        Stream.concat(rx.stream(), Stream.ofNullable(tx)).distinct().forEach(device -> {
            String name = device.name().split(",", 2)[0];
            require(byName.put(name, device) == null, "two ports are called " + name + ": give each its own number");
        });
        require(byName.size() <= MOST_PORTS, "there may be " + MOST_PORTS + " ports at most");
        require(Set.copyOf(cores).size() == cores.size(), "--cores lists a core twice");
        cores.forEach(core -> require(Cores.exists(core), "--cores: this machine has no core " + core));
        return new Rig.Setup(tx, rx, cores, largestFrame, wait);
    }
}
