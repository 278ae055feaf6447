package io.espalier.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.config.RouterConfig;
import io.espalier.config.yaml.SourceText;
import io.espalier.doctor.Finding.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each test spoils one thing in the files of a white box that is in good order. */
class ExaminationTest {
    private static final String NIC = "sys/bus/pci/devices/0000:3b:00.0";
    private static final String ROUTER = """
            router-id: 10.255.0.1
            fastpath: {cores: [2, 3]}
            interfaces:
              - {name: core0, port: {pci: "0000:3B:00.0"}}
              - {name: edge0, port: {kernel: eth1}}
            """;

    @TempDir
    private Path root;

    @BeforeEach
    void buildTheMachine() throws IOException {
        write("dev/net/tun", "");
        write("proc/cpuinfo", "vendor_id : GenuineIntel");
        write("proc/self/status", "CapEff:\t0000000000007000");
        write("proc/self/net/dev", "    lo: 0 0\n  eth1: 0 0");
        write("proc/sys/net/ipv4/conf/all/rp_filter", "0");
        write("sys/class/iommu/dmar0", "");
        write("sys/devices/system/cpu/online", "0-7");
        write("sys/devices/system/cpu/isolated", "2-3,6");
        write("sys/kernel/mm/hugepages/hugepages-2048kB/nr_hugepages", "0");
        write("sys/kernel/mm/hugepages/hugepages-1048576kB/nr_hugepages", "1");
        bindTo("vfio-pci");
    }

    @Test
    void aMachineInGoodOrderNeedsOnlyPrivilege() {
        assertThat(complaints(ROUTER, true)).isEmpty();
        assertThat(complaints(ROUTER, false)).extracting(Finding::check).containsExactly("privileges");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            dev/net/tun                                              |         | FAULT   | modprobe tun
            sys/class/iommu/dmar0                                    |         | FAULT   | intel_iommu=on iommu=pt
            sys/kernel/mm/hugepages/hugepages-1048576kB/nr_hugepages | 0       | FAULT   | vm.nr_hugepages=512
            sys/devices/system/cpu/isolated                          | 2       | WARNING | isolcpus=2,3
            sys/devices/system/cpu/online                            | 0-2     | FAULT   | lscpu
            sys/devices/system/cpu/online                            | 2-3     | WARNING | lscpu
            proc/self/status                                         | CapEff: 3000 | FAULT | ulimit -l
            proc/self/net/dev                                        | veth1:0 | FAULT   | ip -brief link
            proc/sys/net/ipv4/conf/all/rp_filter                     | 2       | WARNING | rp_filter=0
            """)
    void eachFlawGetsItsCure(String file, String content, Verdict verdict, String cure) throws IOException {
        Files.delete(root.resolve(file));
        if (content != null) {
            write(file, content);
        }

        assertThat(complaints(ROUTER, true)).singleElement().satisfies(finding -> {
            assertThat(finding.verdict()).isEqualTo(verdict);
            assertThat(finding.cure()).contains(cure);
        });
    }

    @Test
    void aNicThatLinuxStillDrivesMustBeRebound() throws IOException {
        bindTo("ixgbe");

        assertThat(complaints(ROUTER, true))
                .containsExactly(Finding.fault(
                        "port",
                        "core0: 0000:3b:00.0 is bound to ixgbe, not to vfio-pci",
                        "driverctl set-override 0000:3b:00.0 vfio-pci"));
    }

    @Test
    void aMellanoxNicKeepsItsDriverAndNeedsNoIommu() throws IOException {
        bindTo("mlx5_core");
        Files.delete(root.resolve("sys/class/iommu/dmar0"));

        assertThat(complaints(ROUTER, true)).isEmpty();
    }

    @Test
    void kernelPortsNeedNeitherHugePagesNorAnIommu() throws IOException {
        write("sys/kernel/mm/hugepages/hugepages-1048576kB/nr_hugepages", "0");
        Files.delete(root.resolve("sys/class/iommu/dmar0"));

        assertThat(complaints(ROUTER.replaceFirst(".*pci.*\n", ""), true)).isEmpty();
    }

    private List<Finding> complaints(String configuration, boolean privileged) {
        return new Examination(new Machine(root), RouterConfig.read(new SourceText("router.yaml", configuration)))
                .findings(privileged).stream()
                        .filter(finding -> finding.verdict() != Verdict.OK)
                        .toList();
    }

    private void bindTo(String driver) throws IOException {
        Path link = Files.createDirectories(root.resolve(NIC)).resolve("driver");
        Files.deleteIfExists(link);
        Files.createSymbolicLink(link, Path.of("../../drivers", driver));
    }

    private void write(String file, String content) throws IOException {
        Files.createDirectories(root.resolve(file).getParent());
        Files.writeString(root.resolve(file), content + "\n");
    }
}
