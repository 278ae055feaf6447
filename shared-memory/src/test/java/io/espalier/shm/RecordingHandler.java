package io.espalier.shm;

import io.espalier.shm.command.BfdSpec;
import io.espalier.shm.command.BfdTimers;
import io.espalier.shm.command.Branch;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.Limits;
import io.espalier.shm.command.MacAddress;
import io.espalier.shm.command.Match;
import io.espalier.shm.command.Names;
import io.espalier.shm.command.NextHopId;
import io.espalier.shm.command.PortSpec;
import io.espalier.shm.command.Treatment;
import io.espalier.shm.command.TreeKey;
import io.espalier.shm.event.Event;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Turns the calls that it gets back into commands. */
final class RecordingHandler implements CommandHandler {
    static final String PORT = "core0";

    final List<Command> commands = new ArrayList<>();
    int sessions;

    @Override
    public void beginSession() {
        sessions++;
    }

    @Override
    public void openPort(PortSpec port) {
        commands.add(new Command.OpenPort(port));
    }

    @Override
    public void closePort(String name) {
        commands.add(new Command.ClosePort(name));
    }

    @Override
    public void setNextHop(long id, long port, long mac) {
        commands.add(new Command.SetNextHop(new NextHopId(id), name(port), new MacAddress(mac)));
    }

    @Override
    public void removeNextHop(long id) {
        commands.add(new Command.RemoveNextHop(new NextHopId(id)));
    }

    @Override
    public void install(EntryDraft entry) {
        commands.add(entry.toCommand(RecordingHandler::name));
    }

    @Override
    public void remove(long key) {
        commands.add(new Command.Remove(new TreeKey(key)));
    }

    @Override
    public void setMatch(Match match, long head) {
        commands.add(new Command.SetMatch(match, new TreeKey(head)));
    }

    @Override
    public void removeMatch(Match match) {
        commands.add(new Command.RemoveMatch(match));
    }

    @Override
    public void setFilter(Match.Multicast traffic, boolean deliver) {
        commands.add(new Command.SetFilter(traffic, deliver));
    }

    @Override
    public void removeFilter(Match.Multicast traffic) {
        commands.add(new Command.RemoveFilter(traffic));
    }

    @Override
    public void sweep() {
        commands.add(new Command.Sweep());
    }

    /** The answer is as large as one can be. */
    @Override
    public void readTree(long key, CountsWriter counts) {
        commands.add(new Command.ReadTree(new TreeKey(key)));
        counts.tree(key, 0, 0, Limits.MAX_FAN_OUT);
        IntStream.range(0, Limits.MAX_FAN_OUT).forEach(branch -> counts.branch(branch, 0, 0));
    }

    @Override
    public void switchNextHop(long id, boolean toBackup) {
        commands.add(new Command.SwitchNextHop(new NextHopId(id), toBackup));
    }

    @Override
    public void setBfd(BfdSpec session) {
        commands.add(new Command.SetBfd(session));
    }

    @Override
    public void removeBfd(long nextHop) {
        commands.add(new Command.RemoveBfd(new NextHopId(nextHop)));
    }

    @Override
    public long readTable(long position, TableWriter items) {
        commands.add(new Command.ReadTable(position));
        return Event.TablePage.END;
    }

    @Override
    public void send(Outgoing packet) {
        byte[] ip = new byte[packet.ip().capacity()];
        packet.ip().getBytes(0, ip);
        commands.add(new Command.Send(
                new NextHopId(packet.nextHop()),
                IntStream.range(0, packet.labelCount()).mapToObj(packet::label).toList(),
                packet.ttl(),
                ByteBuffer.wrap(ip)));
    }

    /** One of every kind. */
    static List<Command> samples() {
        NextHopId hop = NextHopId.of(PORT, "10.0.1.2");
        InetAddress address = InetAddress.getLoopbackAddress();
        Branch.Forward backup = new Branch.Forward(hop, List.of(300, 0));
        return List.of(
                new Command.OpenPort(new PortSpec(
                        "é",
                        Device.vlan(PORT, 7),
                        new MacAddress(2),
                        9000,
                        true,
                        new PortSpec.Tuning(2, 512, PortSpec.Sharing.OFF))),
                new Command.ClosePort(PORT),
                new Command.SetNextHop(hop, PORT, new MacAddress(0xFEFF_FFFF_FFFFL)),
                new Command.RemoveNextHop(hop),
                new Command.Install(
                        TreeKey.head("tv"),
                        List.of(
                                new Branch.Deliver(PORT),
                                new Branch.Forward(hop, List.of(16), List.of(backup, backup)),
                                backup),
                        new Treatment(Treatment.Payload.ETHERNET, Treatment.TtlMode.PIPE, 7, 1, 2)),
                new Command.Install(TreeKey.inLabel(16), List.of(new Branch.LookUpInner())),
                new Command.Remove(TreeKey.inLabel(16)),
                new Command.SetMatch(new Match.Multicast(PORT, address, 8, address), TreeKey.head("tv")),
                new Command.RemoveMatch(new Match.AllFrames(PORT)),
                new Command.SetFilter(new Match.Multicast(PORT, address, 8, null), true),
                new Command.RemoveFilter(new Match.Multicast(PORT, address, 8, address)),
                new Command.Sweep(),
                new Command.ReadTree(TreeKey.inLabel(16)),
                new Command.SwitchNextHop(hop, true),
                new Command.SetBfd(new BfdSpec(hop, address, address, new BfdTimers(10_000, 20_000, 3))),
                new Command.RemoveBfd(hop),
                new Command.ReadTable(5),
                new Command.Send(hop, List.of(300, 16), 255, ByteBuffer.wrap(new byte[] {1, 2, 3, 4}, 1, 2)));
    }

    private static String name(long port) {
        return port == Names.digest(PORT) ? PORT : "another";
    }
}
