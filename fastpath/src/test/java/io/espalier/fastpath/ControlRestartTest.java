package io.espalier.fastpath;

import static io.espalier.fastpath.Frames.IPV4;
import static io.espalier.fastpath.Frames.MPLS;
import static io.espalier.fastpath.Frames.PEER;
import static io.espalier.fastpath.Frames.ROUTER;
import static io.espalier.fastpath.Frames.arriving;
import static io.espalier.fastpath.Frames.ethernet;
import static io.espalier.fastpath.Frames.join;
import static io.espalier.fastpath.Frames.label;
import static io.espalier.fastpath.Frames.leaving;
import static io.espalier.fastpath.Orders.backed;
import static io.espalier.fastpath.Orders.entry;
import static io.espalier.fastpath.Orders.fan;
import static io.espalier.fastpath.Orders.hop;
import static io.espalier.fastpath.Orders.open;
import static io.espalier.fastpath.Orders.setHop;
import static io.espalier.fastpath.Orders.to;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.shm.command.Branch;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.Limits;
import io.espalier.shm.command.MacAddress;
import io.espalier.shm.command.Treatment;
import io.espalier.shm.command.TreeKey;
import io.espalier.shm.event.Event;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What a control process can learn from the fast path, and send through it. */
class ControlRestartTest extends OnARig {
    @Test
    void aNewControlProcessReadsBackExactlyWhatTheOldOneSet() {
        Branch.Forward deep = to("left", 0, 2, 16, 17, 18, 1_048_575);
        List<Branch> largest = new ArrayList<>(Collections.nCopies(Limits.MAX_FAN_OUT - 1, deep));
        largest.add(backed(deep, Collections.nCopies(Limits.MAX_BACKUPS, deep).toArray(Branch.Forward[]::new)));
        List<Command> table = new ArrayList<>(List.of(
                setHop("in"),
                setHop("left"),
                setHop("right"),
                entry(16),
                entry(17, new Branch.LookUpInner()),
                entry(
                        1_048_575,
                        to("in"),
                        backed(to("left", 20), to("right", 21, 22), to("in")),
                        new Branch.Deliver("right"),
                        backed(to("right", 23), to("in", 24))),
                new Command.Install(
                        TreeKey.head("tv"),
                        List.of(to("left", 30)),
                        new Treatment(Treatment.Payload.ETHERNET, Treatment.TtlMode.PIPE, 0, 20_000_000, 0))));
        IntStream.range(100, 120).forEach(label -> table.add(new Command.Install(TreeKey.inLabel(label), largest)));
        IntStream.range(1000, 6000).forEach(label -> table.add(fan(label, 2, "left", "right")));
        rig.control.apply(table);

        rig.restartControl();
        apply(open("in", in.farEnd, 1600), open("left", left.farEnd, 1600), open("right", right.farEnd, 1600));
        List<Command> read = new ArrayList<>();
        for (long position = 0; position != Event.TablePage.END; ) {
            Event.TablePage page = (Event.TablePage) rig.control.ask(new Command.ReadTable(position));
            read.addAll(page.items());
            position = page.nextPosition();
        }
        assertThat(read).hasSameSizeAs(table);
        assertThat(new HashSet<>(read).equals(new HashSet<>(table))).isTrue();
    }

    @Test
    void aNextHopKeepsItsAddressWhenControlHasYetToLearnIt() {
        apply(fan(1000, 1, "left"));
        rig.restartControl();
        apply(new Command.SetNextHop(hop("left"), "left", MacAddress.NONE));
        send(arriving(DATA, 1000));
        assertThat(left.receive()).containsExactly(leaving(DATA, 2000));
    }

    @Test
    void controlSendsItsOwnPacketUnderLabels() {
        apply(
                new Command.Send(
                        hop("left"),
                        List.of(300, 2000),
                        9,
                        ByteBuffer.wrap(DATA).asReadOnlyBuffer()),
                new Command.Send(hop("left"), List.of(), 1, ByteBuffer.wrap(DATA)));
        rig.run();
        assertThat(left.receive())
                .containsExactly(
                        ethernet(PEER, ROUTER, MPLS, join(label(300, 6, false, 9), label(2000, 6, true, 9), DATA)),
                        ethernet(PEER, ROUTER, IPV4, DATA));
        assertThat(rig.control.ask(new Command.Send(hop("left"), List.of(300), 9, ByteBuffer.allocate(1597))))
                .isInstanceOfSatisfying(
                        Event.Refused.class,
                        refused -> assertThat(refused.sentence()).contains("over the MTU of 1600"));
    }
}
