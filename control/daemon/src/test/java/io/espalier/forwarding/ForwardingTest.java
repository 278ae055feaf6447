package io.espalier.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpAddress;
import io.espalier.config.RouterConfig;
import io.espalier.config.yaml.SourceText;
import io.espalier.rsvp.engine.host.ForwardingChange;
import io.espalier.rsvp.engine.host.ForwardingEntry;
import io.espalier.rsvp.engine.host.ForwardingKey;
import io.espalier.rsvp.engine.host.Route;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.status.TreeId;
import io.espalier.shm.command.Branch;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.MacAddress;
import io.espalier.shm.command.NextHopId;
import io.espalier.shm.command.TreeKey;
import io.espalier.shm.event.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.ObjLongConsumer;
import org.junit.jupiter.api.Test;

class ForwardingTest implements Forwarding.Listener, Resolver {
    private static final String ROUTER = """
            router-id: 10.255.0.2
            interfaces:
              - {name: core0, port: {kernel: eth1}, addresses: [10.0.1.1/30], rsvp: {}}
              - {name: edge0, port: {kernel: eth2}}
            """;
    private static final String STATIC =
            "static-lsps: [{in-label: 1000, branches: [{interface: edge0, deliver: true}]}]\n";
    private static final Route NEIGHBOUR = new Route("core0", IpAddress.parse("10.0.1.2"));
    private static final Branch FORWARD = new Branch.Forward(NextHopId.of("core0", "10.0.1.2"), List.of(500));

    private final ModelFastPath fastPath = new ModelFastPath();
    private final List<String> answers = new ArrayList<>();
    private ObjLongConsumer<Route> arp;
    private Forwarding forwarding;

    @Test
    void aChangeIsAcknowledgedOnlyOnceTheFastPathHasIt() {
        start(ROUTER, ROUTER, true);

        for (int label = 100; label < 105; label++) {
            forwarding.program(bud(label));
        }
        forwarding.flush();
        assertThat(answers).isEmpty();

        fastPath.serve(forwarding);
        assertThat(answers).containsExactly("100 done", "101 done", "102 done", "103 done", "104 done");
    }

    @Test
    void aNewFastPathIsGivenEverythingAndNoChangeIsLost() {
        start(ROUTER + STATIC, ROUTER + STATIC, true);
        forwarding.program(bud(100));
        fastPath.serve(forwarding);
        forwarding.program(bud(101));
        forwarding.flush();

        fastPath.restart();
        forwarding.onEvent(new Event.Disconnected(), 0);
        forwarding.program(bud(102));
        assertThat(forwarding.isReady()).isFalse();
        connect(true);

        assertThat(forwarding.isReady()).isTrue();
        assertThat(fastPath.ports).containsOnlyKeys("core0", "edge0");
        assertThat(fastPath.entries).containsOnlyKeys(label(100), label(101), label(102), label(1000));
        assertThat(answers).containsExactly("100 done", "101 done", "102 done");
    }

    @Test
    void aRefusedEntryIsNotGivenToTheNextFastPath() {
        start(ROUTER, ROUTER, true);
        fastPath.room = 0;
        forwarding.program(bud(100));
        fastPath.serve(forwarding);

        fastPath.room = 1;
        forwarding.onEvent(new Event.Disconnected(), 0);
        connect(true);

        assertThat(answers).containsExactly("100 refused");
        assertThat(fastPath.entries).isEmpty();
    }

    @Test
    void aNewReceiveEntryChangesOnlyItsTree() {
        start(ROUTER + STATIC, ROUTER + STATIC, true);
        forwarding.program(bud(100));
        forwarding.program(bud(101));
        fastPath.serve(forwarding);
        fastPath.received.clear();

        assertThat(apply(ROUTER + STATIC + "receive: [{ingress: 10.255.0.1, p2mp-id: 100, interfaces: [edge0]}]"))
                .isEmpty();

        assertThat(fastPath.received)
                .containsExactly(new Command.Install(label(100), List.of(FORWARD, new Branch.Deliver("edge0"))));
    }

    @Test
    void aPortThatFailsLeavesEveryEntryUntouched() {
        start(ROUTER + STATIC, ROUTER + STATIC, true);
        fastPath.missing.add(Device.kernel("eth4"));
        fastPath.received.clear();

        Optional<String> refusal = served(forwarding.prepare(
                config(ROUTER + "  - {name: a, port: {kernel: eth3}}\n  - {name: b, port: {kernel: eth4}}\n"
                        + STATIC.replace("1000", "2000"))));
        served(forwarding.configure(config(ROUTER + STATIC)));

        assertThat(refusal).contains("cannot OpenPort");
        assertThat(fastPath.received)
                .allMatch(command -> command instanceof Command.OpenPort || command instanceof Command.ClosePort);
        assertThat(fastPath.ports).containsOnlyKeys("core0", "edge0");
        assertThat(forwarding.ports()).containsOnlyKeys("core0", "edge0");
        assertThat(forwarding.problems()).isEmpty();
    }

    @Test
    void twoInterfacesCanExchangeTheirPorts() {
        start(ROUTER, ROUTER, true);

        assertThat(apply(ROUTER.replace("eth1", "x").replace("eth2", "eth1").replace("kernel: x", "kernel: eth2")))
                .isEmpty();

        assertThat(fastPath.ports.get("core0").device()).isEqualTo(Device.kernel("eth2"));
        assertThat(fastPath.ports.get("edge0").device()).isEqualTo(Device.kernel("eth1"));
    }

    @Test
    void aMissingPortBlocksNoOtherChangeAndOpensWhenItAppears() {
        fastPath.missing.add(Device.kernel("eth2"));
        start(ROUTER, ROUTER, true);
        assertThat(apply(ROUTER + STATIC)).isEmpty();
        assertThat(forwarding.problems()).containsExactly("cannot OpenPort");

        fastPath.missing.clear();
        tend(0);

        assertThat(forwarding.problems()).isEmpty();
        assertThat(forwarding.ports()).containsOnlyKeys("core0", "edge0");
    }

    @Test
    void aNewControlProcessRemovesWhatLeftTheConfigurationAtOnceAndSweepsLater() {
        start(ROUTER + STATIC, ROUTER + STATIC, true);
        forwarding.program(bud(100));
        fastPath.serve(forwarding);

        start(ROUTER + STATIC, ROUTER, false);
        tend(Forwarding.INHERITANCE.toNanos() - 1);
        assertThat(fastPath.entries).containsOnlyKeys(label(100));
        assertThat(fastPath.received).doesNotContain(new Command.Sweep());

        tend(Forwarding.INHERITANCE.toNanos());
        assertThat(fastPath.received).endsWith(new Command.Sweep());
    }

    @Test
    void aNewMacChangesOneNextHopWhichGoesWithItsLastBranch() {
        start(ROUTER, ROUTER, true);
        forwarding.program(bud(100));
        fastPath.serve(forwarding);
        fastPath.received.clear();

        arp.accept(NEIGHBOUR, 0x0200_0000_0007L);
        tendForAMinute();
        assertThat(fastPath.received)
                .containsExactly(new Command.SetNextHop(
                        NextHopId.of("core0", "10.0.1.2"), "core0", MacAddress.parse("02:00:00:00:00:07")));

        forwarding.program(new ForwardingChange.Remove(101, new ForwardingKey.InLabel(100)));
        tendForAMinute();
        assertThat(fastPath.nextHops).isEmpty();
    }

    private void start(String previous, String text, boolean fresh) {
        forwarding = new Forwarding(fastPath::send, this, config(previous), config(text), this);
        connect(fresh);
    }

    private void connect(boolean fresh) {
        forwarding.onEvent(new Event.Connected(1, fresh), 0);
        fastPath.serve(forwarding);
    }

    private Optional<String> apply(String text) {
        Optional<String> refusal = served(forwarding.prepare(config(text)));
        served(forwarding.configure(config(text)));
        return refusal;
    }

    private <T> T served(CompletableFuture<T> result) {
        fastPath.serve(forwarding);
        assertThat(result).isCompleted();
        return result.join();
    }

    private void tendForAMinute() {
        for (int second = 0; second < 60; second++) {
            tend(0);
        }
    }

    private void tend(long nowNs) {
        forwarding.tend(nowNs);
        fastPath.serve(forwarding);
    }

    /** The label is also the change's ID and the tree's. */
    private static ForwardingChange bud(int label) {
        Copy copy = new Copy(NEIGHBOUR.interfaceName(), NEIGHBOUR.nextHop(), List.of(500));
        TreeId tree = new TreeId(IpAddress.parse("10.255.0.1"), label, false);
        return new ForwardingChange.Install(
                label, new ForwardingKey.InLabel(label), new ForwardingEntry(tree, List.of(copy), true));
    }

    private static TreeKey label(int label) {
        return TreeKey.inLabel(label);
    }

    private static RouterConfig config(String text) {
        return RouterConfig.read(new SourceText("router.yaml", text));
    }

    @Override
    public void onAcknowledged(long changeId) {
        answers.add(changeId + " done");
    }

    @Override
    public void onRefused(long changeId) {
        answers.add(changeId + " refused");
    }

    @Override
    public void onPortsSettled() {}

    @Override
    public void onResolved(ObjLongConsumer<Route> listener) {
        arp = listener;
    }

    @Override
    public OptionalLong mac(Route neighbour) {
        return OptionalLong.empty();
    }

    @Override
    public void keepFresh(Route neighbour) {}
}
