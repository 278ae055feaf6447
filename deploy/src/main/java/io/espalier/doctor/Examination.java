package io.espalier.doctor;

import static io.espalier.doctor.Finding.fault;
import static io.espalier.doctor.Finding.ok;
import static io.espalier.doctor.Finding.warning;

import io.espalier.config.InterfaceConfig;
import io.espalier.config.RouterConfig;
import io.espalier.shm.command.Device;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The checks of one machine against one configuration. */
final class Examination {
    private static final String HUGE_PAGES = "sys/kernel/mm/hugepages/";
    private static final String CPUS = "sys/devices/system/cpu/";
    private static final int CAP_IPC_LOCK = 14;
    private static final int DEFAULT_MEMORY_MIB = 256;
    private static final int DPDK_HEAP_MIB = 256;
    /** DPDK shares these NICs with their Linux driver. */
    private static final Set<String> BIFURCATED_DRIVERS = Set.of("mlx4_core", "mlx5_core");

    private final Machine machine;
    private final RouterConfig config;

    Examination(Machine machine, RouterConfig config) {
        this.machine = machine;
        this.config = config;
    }

    List<Finding> findings(boolean privileged) {
        List<Finding> findings =
                new ArrayList<>(List.of(privileges(privileged), lockedMemory(), tun(), hugePages(), iommu()));
        for (InterfaceConfig port : config.interfaces()) {
            port.kernelPort().ifPresent(name -> findings.add(kernelPort(port.name(), name)));
            pciAddress(port).ifPresent(address -> findings.add(binding(port.name(), address)));
        }
        findings.addAll(List.of(cores(), reversePathFilter()));
        return findings;
    }

    private static Finding privileges(boolean privileged) {
        return privileged
                ? ok("privileges", "this user has CAP_NET_ADMIN and CAP_NET_RAW")
                : fault("privileges", "a router needs CAP_NET_ADMIN and CAP_NET_RAW, which this user lacks", "sudo -s");
    }

    /** DPDK locks the rings of a kernel port, and the buffers of a NIC. */
    private Finding lockedMemory() {
        boolean capable = machine.text("proc/self/status")
                .lines()
                .filter(line -> line.startsWith("CapEff:"))
                .anyMatch(line -> new BigInteger(line.replaceFirst(".*\\s", ""), 16).testBit(CAP_IPC_LOCK));
        return capable || machine.text("proc/self/limits").matches("(?s).*Max locked memory +unlimited.*")
                ? ok("memlock", "packet buffers can be locked in memory")
                : fault("memlock", "ports need CAP_IPC_LOCK, or else no limit on locked memory", "ulimit -l unlimited");
    }

    private Finding tun() {
        return machine.has("dev/net/tun")
                ? ok("tun", "host interfaces can be made")
                : fault("tun", "there is no /dev/net/tun for the host interfaces", "modprobe tun");
    }

    private Finding hugePages() {
        if (!config.fastPath().hugePages()) {
            return ok("huge-pages", "this configuration needs none");
        }
        long reservedMib = 0;
        for (String size : machine.names(HUGE_PAGES)) {
            long pages = Long.parseLong("0" + machine.text(HUGE_PAGES + size + "/nr_hugepages"));
            reservedMib += pages * Long.parseLong(size.replaceAll("[^0-9]", "")) / 1024;
        }
        // There is a pool for each of three sizes of buffer, and none is much larger than the setting.
        long wantedMib = 3L * config.fastPath().memoryMib().orElse(DEFAULT_MEMORY_MIB) + DPDK_HEAP_MIB;
        String text = reservedMib + " MiB are reserved";
        String cure = "echo vm.nr_hugepages=" + (wantedMib + 1) / 2
                + " >/etc/sysctl.d/80-espalier.conf && sysctl -p /etc/sysctl.d/80-espalier.conf";
        if (reservedMib >= wantedMib) {
            return ok("huge-pages", text);
        }
        return reservedMib == 0
                ? fault("huge-pages", "none are reserved", cure)
                : warning("huge-pages", text + ", and the fast path may want " + wantedMib, cure);
    }

    private Finding iommu() {
        boolean needed = config.interfaces().stream()
                .flatMap(port -> pciAddress(port).stream())
                .anyMatch(address -> !BIFURCATED_DRIVERS.contains(driver(address)));
        if (!needed) {
            return ok("iommu", "this configuration needs none");
        }
        if (!machine.names("sys/class/iommu").isEmpty()) {
            return ok("iommu", "it is on");
        }
        String parameters =
                machine.text("proc/cpuinfo").contains("GenuineIntel") ? "intel_iommu=on iommu=pt" : "iommu=pt";
        return fault(
                "iommu",
                "it is off, and vfio-pci needs it; turn on VT-d or AMD-Vi in the firmware too",
                bootWith("iommu", parameters));
    }

    private Finding kernelPort(String name, String device) {
        // Unlike /sys, this file always shows the reader's own network namespace.
        return machine.text("proc/self/net/dev")
                        .lines()
                        .anyMatch(line -> line.strip().startsWith(device + ":"))
                ? ok("port", name + ": Linux has " + device)
                : fault("port", name + ": Linux has no " + device + "; name one of those it has", "ip -brief link");
    }

    private Finding binding(String name, String address) {
        if (!machine.has("sys/bus/pci/devices/" + address)) {
            return fault(
                    "port",
                    name + ": there is no device " + address + "; name one of those there are",
                    "dpdk-devbind.py --status-dev net");
        }
        String driver = driver(address);
        String text = name + ": " + address + " is bound to " + driver;
        return driver.equals("vfio-pci") || BIFURCATED_DRIVERS.contains(driver)
                ? ok("port", text)
                : fault("port", text + ", not to vfio-pci", "driverctl set-override " + address + " vfio-pci");
    }

    private Finding cores() {
        List<Integer> cores = config.fastPath().cores();
        if (cores.isEmpty()) {
            return ok("cores", "none are set aside: the fast path shares a core, and sleeps when idle");
        }
        BitSet online = machine.cores(CPUS + "online");
        BitSet isolated = machine.cores(CPUS + "isolated");
        String list = cores.stream().map(String::valueOf).collect(Collectors.joining(","));
        if (!cores.stream().allMatch(online::get)) {
            return fault(
                    "cores",
                    "fastpath.cores has " + list + ", but this machine has " + machine.text(CPUS + "online"),
                    "lscpu -e");
        }
        if (cores.size() == online.cardinality()) {
            return warning("cores", "fastpath.cores leaves no core for control and Linux; take one out", "lscpu -e");
        }
        return cores.stream().allMatch(isolated::get)
                ? ok("cores", "Linux keeps other work off " + list)
                : warning(
                        "cores",
                        "Linux may run other work on " + list + ", and packets are lost while it does",
                        bootWith("cores", "isolcpus=" + list + " nohz_full=" + list + " rcu_nocbs=" + list));
    }

    private Finding reversePathFilter() {
        return machine.text("proc/sys/net/ipv4/conf/all/rp_filter").matches("[12]")
                ? warning(
                        "rp-filter",
                        "Linux drops Path messages that do not come the way of its route to their ingress",
                        "echo net.ipv4.conf.all.rp_filter=0 >/etc/sysctl.d/99-espalier-rsvp.conf && sysctl --system")
                : ok("rp-filter", "Linux takes Path messages from any direction");
    }

    private String driver(String address) {
        return machine.target("sys/bus/pci/devices/" + address + "/driver").orElse("no driver");
    }

    private static Optional<String> pciAddress(InterfaceConfig port) {
        return Optional.of(port.port().device())
                .filter(device -> device.kind() == Device.Kind.PCI)
                .map(device -> device.name().split(",", 2)[0]);
    }

    private static String bootWith(String topic, String parameters) {
        return "echo 'GRUB_CMDLINE_LINUX=\"$GRUB_CMDLINE_LINUX " + parameters + "\"' >/etc/default/grub.d/espalier-"
                + topic + ".cfg && update-grub && reboot";
    }
}
