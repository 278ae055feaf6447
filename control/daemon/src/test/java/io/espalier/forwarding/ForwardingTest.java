package io.espalier.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpAddress;
import io.espalier.config.RouterConfig;
import io.espalier.config.yaml.SourceText;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.engine.host.ForwardingChange;
import io.espalier.rsvp.engine.host.ForwardingEntry;
import io.espalier.rsvp.engine.host.ForwardingKey;
import io.espalier.rsvp.engine.host.Inheritance;
import io.espalier.rsvp.engine.host.Route;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.status.TreeId;
import io.espalier.shm.command.Branch;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.MacAddress;
import io.espalier.shm.command.NextHopId;
import io.espalier.shm.command.TreeKey;
import io.espalier.shm.event.BfdDiagnostic;
import io.espalier.shm.event.BfdState;
import io.espalier.shm.event.Event;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.ObjLongConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
    private final Map<String, Octets> notes = new HashMap<>();
    private final Set<Route> arpCache = new HashSet<>();
    private Map<ForwardingKey, Inheritance.Entry> inherited = Map.of();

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
        tend(Forwarding.SWEEP_DELAY.toNanos() - 1);
        assertThat(fastPath.entries).containsOnlyKeys(label(100));
        assertThat(fastPath.received).doesNotContain(new Command.Sweep());

        tend(Forwarding.SWEEP_DELAY.toNanos());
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

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aNewControlProcessReadsBackTheSignalledEntriesWithOrWithoutItsNotes(boolean noted) {
        Route bypass = new Route("edge0", IpAddress.parse("10.0.5.2"));
        Copy copy = new Copy(
                "core0",
                NEIGHBOUR.nextHop(),
                List.of(500),
                List.of(new Copy("edge0", bypass.nextHop(), List.of(70, 500))));
        ForwardingKey key = new ForwardingKey.InLabel(101);
        start(ROUTER + STATIC, ROUTER + STATIC, true);
        forwarding.program(bud(100));
        forwarding.program(new ForwardingChange.Install(
                1, key, new ForwardingEntry(new TreeId(bypass.nextHop(), 1, false), List.of(copy), false)));
        fastPath.serve(forwarding);
        Map<TreeKey, Command.Install> before = Map.copyOf(fastPath.entries);
        if (!noted) {
            notes.clear();
            arpCache.addAll(List.of(NEIGHBOUR, bypass));
        }

        start(ROUTER + STATIC, ROUTER + STATIC, false);
        tendForAMinute();

        assertThat(inherited).hasSize(2).containsEntry(key, new Inheritance.Entry(List.of(copy), false));
        assertThat(fastPath.entries).isEqualTo(before);
        assertThat(fastPath.nextHops).hasSize(2);
    }

    @Test
    void theNotesOfNextHopsAreKeptFromTheEngine() {
        start(ROUTER, ROUTER, true);
        forwarding.program(bud(100));
        assertThat(notes).isNotEmpty();
        notes.put("label/100", Octets.ofHex("01"));

        assertThat(forwarding.recall(Map.copyOf(notes))).containsOnlyKeys("label/100");
    }

    @Test
    void aNeighbourIsDownUntilBfdHasItBackAndNoBranchIsOnItsBackup() {
        String watched = ROUTER.replace("rsvp: {}", "rsvp: {bfd: {interval: 20ms}}");
        NextHopId hop = NextHopId.of("core0", "10.0.1.2");
        start(watched, watched, true);
        forwarding.bfd().watch(() -> List.of(NEIGHBOUR), 0);
        fastPath.serve(forwarding);
        assertThat(fastPath.received)
                .last()
                .isInstanceOfSatisfying(
                        Command.SetBfd.class,
                        set -> assertThat(set.session().timers().transmitUs()).isEqualTo(20_000));

        forwarding.onEvent(new Event.BfdStatus(hop, BfdState.DOWN, BfdDiagnostic.values()[1], true, 1, 0), 0);
        forwarding.onEvent(new Event.NextHopSwitched(hop, true), 0);
        forwarding.bfd().watch(List::of, BfdSessions.LINGER.toNanos());
        forwarding.onEvent(new Event.BfdStatus(hop, BfdState.UP, BfdDiagnostic.values()[0], false, 1, 60_000), 0);
        assertThat(answers).containsExactly("10.0.1.2 down");
        forwarding.onEvent(new Event.NextHopSwitched(hop, false), 0);
        assertThat(answers).containsExactly("10.0.1.2 down", "10.0.1.2 up");

        apply(ROUTER);
        assertThat(fastPath.received).contains(new Command.RemoveBfd(hop));
    }

    private void start(String previous, String text, boolean fresh) {
        forwarding = new Forwarding(fastPath::send, this, config(previous), config(text), this);
        forwarding.recall(Map.copyOf(notes));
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
    public void onNeighbor(Route neighbor, boolean up) {
        answers.add(neighbor.nextHop() + (up ? " up" : " down"));
    }

    @Override
    public void onInherited(Map<ForwardingKey, Inheritance.Entry> entries) {
        inherited = entries;
    }

    @Override
    public void remember(String key, Octets note) {
        notes.remove(key);
        if (note != null) {
            notes.put(key, note);
        }
    }

    @Override
    public Set<Route> known() {
        return arpCache;
    }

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
