package io.espalier.fastpath;

import io.espalier.shm.command.BfdSpec;
import io.espalier.shm.command.BfdTimers;
import io.espalier.shm.command.Branch;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.NextHopId;
import io.espalier.shm.command.PortSpec;
import io.espalier.shm.command.TreeKey;
import java.util.List;
import java.util.stream.IntStream;

/** Short ways to write commands. */
final class Orders {
    private Orders() {}

    static NextHopId hop(String port) {
        return NextHopId.of(port, "peer");
    }

    static Command setHop(String port) {
        return new Command.SetNextHop(hop(port), port, Frames.PEER);
    }

    static Command open(String name, Device device, int mtu) {
        return new Command.OpenPort(new PortSpec(name, device, Frames.ROUTER, mtu, true));
    }

    static Branch.Forward to(String port, int... labels) {
        return new Branch.Forward(hop(port), IntStream.of(labels).boxed().toList());
    }

    static Command.Install entry(int label, Branch... branches) {
        return new Command.Install(TreeKey.inLabel(label), List.of(branches));
    }

    /** The branches carry the labels from 2000 up. */
    static Command.Install fan(int label, int fanOut, String... ports) {
        return entry(
                label,
                IntStream.range(0, fanOut)
                        .mapToObj(i -> to(ports[i % ports.length], 2000 + i))
                        .toArray(Branch[]::new));
    }

    static Branch.Forward backed(Branch.Forward branch, Branch.Forward... backups) {
        return new Branch.Forward(branch.nextHop(), branch.labels(), List.of(backups));
    }

    static Command bfd(String port, String local, String peer, int intervalMs, int multiplier) {
        return new Command.SetBfd(new BfdSpec(
                hop(port),
                Frames.address(local),
                Frames.address(peer),
                new BfdTimers(intervalMs * 1000, intervalMs * 1000, multiplier)));
    }
}
