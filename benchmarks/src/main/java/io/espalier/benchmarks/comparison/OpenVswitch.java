package io.espalier.benchmarks.comparison;

import static java.util.stream.Collectors.joining;

import io.espalier.text.Failure;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A private Open vSwitch with one poll-mode thread. It leaves any that the machine runs alone. */
final class OpenVswitch implements Contender {
    private static final Path DAEMON = Path.of("/usr/lib/openvswitch-switch-dpdk/ovs-vswitchd-dpdk");
    private static final String BRIDGE = "bench";
    private static final Pattern SENT = Pattern.compile("tx pkts=([0-9]+)");

    OpenVswitch() {
        if (!Files.isExecutable(DAEMON)) {
            throw new Failure(DAEMON + " is missing: install the package openvswitch-switch-dpdk");
        }
    }

    @Override
    public Meter start(Job job, Workshop workshop) throws IOException, InterruptedException {
        Path directory = workshop.directory();
        for (String place : List.of("RUNDIR", "DBDIR", "LOGDIR", "SYSCONFDIR")) {
            workshop.setEnvironment("OVS_" + place, directory.toString());
        }
        Path socket = directory.resolve("db.sock");
        workshop.run(List.of("ovsdb-tool", "create"));
        workshop.start(List.of("ovsdb-server", "-vconsole:warn", "-vsyslog:off", "--remote=punix:" + socket));
        workshop.await("ovsdb-server", () -> Files.exists(socket));
        workshop.run(settings(job));
        workshop.start(List.of(DAEMON.toString(), "-vconsole:warn", "-vsyslog:off"));

        List<String> bridge = configure("add-br", BRIDGE, "--", "set", "Bridge", BRIDGE);
        bridge.addAll(List.of("datapath_type=netdev", "fail_mode=secure"));
        job.outPorts().forEach(port -> bridge.addAll(addPort(job, port)));
        workshop.run(bridge);
        Path flows = Files.write(
                directory.resolve("flows"),
                Job.inLabels().mapToObj(label -> flow(job, label)).toList());
        workshop.run(List.of("ovs-ofctl", "--protocols=OpenFlow13", "add-flows", BRIDGE, flows.toString()));
        // The input comes last, so that no frame finds its flow missing.
        workshop.run(configure(addPort(job, 0).toArray(String[]::new)));
        return () -> SENT.matcher(workshop.run(List.of("ovs-ofctl", "dump-ports", BRIDGE)))
                .results()
                .mapToLong(match -> Long.parseLong(match.group(1)))
                .sum();
    }

    private static List<String> settings(Job job) {
        List<String> command = configure("--retry", "--no-wait", "init", "--", "set", "Open_vSwitch", ".");
        List.of(
                        "dpdk-init=true",
                        "dpdk-extra=\"--no-huge --legacy-mem -m 2048 --no-pci --no-shconf --no-telemetry\"",
                        "pmd-cpu-mask=" + BigInteger.ONE.shiftLeft(job.core()).toString(16),
                        // By default only one miss in a hundred fills the exact-match cache.
                        "emc-insert-inv-prob=1")
                .forEach(setting -> command.add("other_config:" + setting));
        return command;
    }

    private static List<String> configure(String... words) {
        List<String> command = new ArrayList<>(List.of("ovs-vsctl", "--timeout=60", "-vsyslog:off"));
        command.addAll(List.of(words));
        return command;
    }

    private static List<String> addPort(Job job, int port) {
        String name = "port" + port;
        return List.of(
                "--",
                "add-port",
                BRIDGE,
                name,
                "--",
                "set",
                "Interface",
                name,
                "type=dpdk",
                "ofport_request=" + openFlowPort(port),
                "options:dpdk-devargs=\"" + job.devices().get(port) + "\"");
    }

    private static String flow(Job job, int label) {
        return "mpls,mpls_label=" + label + ",actions=dec_mpls_ttl,"
                + job.outPorts()
                        .mapToObj(port -> "mod_dl_src:" + Job.ownMac(port) + ",mod_dl_dst:" + Job.neighbourMac(port)
                                + ",set_mpls_label:" + Job.outLabel(label, port) + ",output:" + openFlowPort(port))
                        .collect(joining(","));
    }

    private static int openFlowPort(int port) {
        return port + 1;
    }
}
