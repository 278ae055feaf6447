package io.espalier.fastpath;

import static io.espalier.fastpath.Frames.IPV4;
import static io.espalier.fastpath.Frames.IPV6;
import static io.espalier.fastpath.Frames.MPLS;
import static io.espalier.fastpath.Frames.ROUTER;
import static io.espalier.fastpath.Frames.ethernet;
import static io.espalier.fastpath.Frames.from;
import static io.espalier.fastpath.Frames.isV4;
import static io.espalier.fastpath.Frames.join;
import static io.espalier.fastpath.Frames.label;
import static io.espalier.fastpath.Frames.sum;
import static io.espalier.fastpath.Frames.tagged;
import static io.espalier.fastpath.Frames.toGroup;
import static io.espalier.fastpath.Frames.typeOf;

import io.espalier.shm.command.Branch;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.MacAddress;
import io.espalier.shm.command.Match;
import io.espalier.shm.command.NextHopId;
import io.espalier.shm.command.PortSpec;
import io.espalier.shm.command.Treatment;
import io.espalier.shm.command.TreeKey;
import io.espalier.shm.counter.Drop;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What a router should do with a frame, written from the RFCs on byte arrays, with no thought for speed. */
final class ReferenceModel {
    /** By the name of the port whose cable they leave on. */
    final Map<String, List<byte[]>> sent = new HashMap<>();

    final Map<Drop, Long> drops = new EnumMap<>(Drop.class);
    long toHost;

    private final Map<String, PortSpec> ports = new HashMap<>();
    private final Map<NextHopId, Command.SetNextHop> hops = new HashMap<>();
    private final Map<TreeKey, Command.Install> entries = new HashMap<>();
    private final Map<Match, TreeKey> matches = new HashMap<>();

    private record Label(int value, int trafficClass, boolean bottom, int ttl) {
        static Label of(byte[] bytes) {
            int word = ByteBuffer.wrap(bytes).getInt();
            return new Label(word >>> 12, word >> 9 & 7, (word & 0x100) != 0, word & 0xFF);
        }
    }

    private static final class Dropped extends Exception {
        private static final long serialVersionUID = 1;
        final Drop why;

        Dropped(Drop why) {
            super(null, null, false, false);
            this.why = why;
        }
    }

    void apply(Command command) {
        if (command instanceof Command.OpenPort open) {
            ports.put(open.port().name(), open.port());
        } else if (command instanceof Command.SetNextHop hop) {
            hops.put(hop.id(), hop);
        } else if (command instanceof Command.Install entry) {
            entries.put(entry.key(), entry);
        } else if (command instanceof Command.SetMatch set) {
            matches.put(set.match(), set.head());
        }
    }

    void receive(String name, byte[] frame) {
        try {
            require(frame.length >= 14, Drop.RUNT);
            require(frame.length <= 2048, Drop.OVERSIZED);
            if (u16(frame, 12) != 0x8100) {
                accept(ports.get(name), frame, 0);
                return;
            }
            require(frame.length >= 18, Drop.TRUNCATED);
            int vlan = u16(frame, 14) & 0xFFF;
            Optional<PortSpec> sub = ports.values().stream()
                    .filter(port -> port.device().equals(Device.vlan(name, vlan)))
                    .findAny();
            if (sub.isEmpty() && matches.containsKey(new Match.AllFrames(name))) {
                accept(ports.get(name), frame, 4);
            } else {
                require(sub.isPresent() || vlan == 0, Drop.UNKNOWN_VLAN);
                accept(sub.orElse(ports.get(name)), join(Arrays.copyOf(frame, 12), from(frame, 16)), 0);
            }
        } catch (Dropped e) {
            drops.merge(e.why, 1L, Long::sum);
        }
    }

    private void accept(PortSpec port, byte[] frame, int tagBytes) throws Dropped {
        require(frame.length - 14 - tagBytes <= port.mtu(), Drop.OVERSIZED);
        TreeKey head = matches.get(new Match.AllFrames(port.name()));
        if (head != null) {
            enter(port, head, frame, Treatment.Payload.ETHERNET);
            return;
        }
        require((frame[0] & 1) == 1 || Arrays.equals(Arrays.copyOf(frame, 6), ROUTER.toBytes()), Drop.OTHER_HOST);
        int type = u16(frame, 12);
        if (type == MPLS) {
            require(port.mpls(), Drop.MPLS_DISABLED);
            labelled(port, from(frame, 14), 255, 0);
        } else if (type == IPV4 || type == IPV6) {
            byte[] ip = trimmed(from(frame, 14));
            require(typeOf(ip) == type, Drop.BAD_PAYLOAD);
            route(port, ip);
        } else {
            toHost++;
        }
    }

    private void labelled(PortSpec port, byte[] packet, int outerTtl, int popped) throws Dropped {
        require(popped <= 8, Drop.STACK_TOO_DEEP);
        require(packet.length >= 8, Drop.TRUNCATED);
        Label top = Label.of(packet);
        byte[] beneath = from(packet, 4);
        int ttl = Math.min(top.ttl, outerTtl);
        Command.Install entry = entries.get(TreeKey.inLabel(top.value));
        if (top.value == 0
                || top.value == 2
                || entry != null && entry.branches().contains(new Branch.LookUpInner())) {
            ttl = entry != null && isPipe(entry) ? 255 : ttl;
            if (top.bottom) {
                byte[] ip = trimmed(beneath);
                route(port, lowered(ip, ttl));
            } else {
                labelled(port, beneath, ttl, popped + 1);
            }
            return;
        }
        require(ttl > 1, Drop.TTL_EXPIRED);
        require(entry != null, Drop.UNKNOWN_LABEL);
        replicate(port, entry, new Label(0, top.trafficClass, top.bottom, ttl - 1), beneath);
    }

    private void route(PortSpec port, byte[] ip) throws Dropped {
        boolean membership = isV4(ip) ? ip[9] == 2 : ip[6] == 0 && ip.length > 40 && ip[40] == 58;
        byte[] group = isV4(ip) ? Arrays.copyOfRange(ip, 16, 20) : Arrays.copyOfRange(ip, 24, 40);
        Optional<TreeKey> head = matches.keySet().stream()
                .flatMap(match -> match instanceof Match.Multicast multicast ? Stream.of(multicast) : Stream.empty())
                .filter(match ->
                        match.port().equals(port.name()) && match.group().getAddress().length == group.length)
                .filter(match -> Arrays.equals(
                        match.group().getAddress(), 0, match.prefixLength() / 8, group, 0, match.prefixLength() / 8))
                .max(Comparator.comparingInt(Match.Multicast::prefixLength))
                .map(matches::get);
        if (!isRouted(ip) || membership || head.isEmpty()) {
            toHost++;
            return;
        }
        require(!isV4(ip) || sum(Arrays.copyOf(ip, (ip[0] & 15) * 4)) == 0xFFFF, Drop.BAD_PAYLOAD);
        require(ttl(ip) > 1, Drop.TTL_EXPIRED);
        enter(port, head.get(), lowered(ip, ttl(ip) - 1), Treatment.Payload.IP);
    }

    private void enter(PortSpec port, TreeKey head, byte[] payload, Treatment.Payload kind) throws Dropped {
        Command.Install entry = entries.get(head);
        require(entry != null, Drop.NO_TREE);
        require(entry.treatment().payload() == kind, Drop.BAD_PAYLOAD);
        boolean ip = kind == Treatment.Payload.IP;
        int precedence = !ip ? 0 : u16(payload, 0) >> (isV4(payload) ? 5 : 9) & 7;
        replicate(port, entry, new Label(0, precedence, true, ip && !isPipe(entry) ? ttl(payload) : 255), payload);
    }

    private void replicate(PortSpec arrival, Command.Install entry, Label received, byte[] payload) throws Dropped {
        require(!entry.branches().isEmpty(), Drop.NO_BRANCHES);
        int mark = entry.treatment().trafficClass();
        Label label = new Label(0, mark < 0 ? received.trafficClass : mark, received.bottom, received.ttl);
        for (Branch branch : entry.branches()) {
            try {
                if (branch instanceof Branch.Forward forward) {
                    Command.SetNextHop hop = hops.get(forward.nextHop());
                    require(ports.containsKey(hop.port()), Drop.PORT_DOWN);
                    require(!hop.mac().equals(MacAddress.NONE), Drop.UNRESOLVED);
                    send(hop.port(), label, forward(entry, forward.labels(), hop.mac(), label, payload));
                } else if (branch instanceof Branch.Deliver deliver
                        && !(entry.key().isHead() && deliver.port().equals(arrival.name()))) {
                    send(deliver.port(), label, deliver(entry, label, payload));
                }
            } catch (Dropped e) {
                drops.merge(e.why, 1L, Long::sum);
            }
        }
    }

    private static byte[] forward(
            Command.Install entry, List<Integer> labels, MacAddress mac, Label label, byte[] payload) throws Dropped {
        if (!labels.isEmpty()) {
            byte[] packet =
                    join(label(labels.get(labels.size() - 1), label.trafficClass, label.bottom, label.ttl), payload);
            for (int i = labels.size() - 2; i >= 0; i--) {
                packet = join(label(labels.get(i), label.trafficClass, false, isPipe(entry) ? 255 : label.ttl), packet);
            }
            return ethernet(mac, ROUTER, MPLS, packet);
        }
        if (!label.bottom) {
            byte[] packet = payload.clone();
            packet[3] = (byte) Math.min(packet[3] & 0xFF, isPipe(entry) ? 255 : label.ttl);
            return ethernet(mac, ROUTER, MPLS, packet);
        }
        require(entry.treatment().payload() == Treatment.Payload.IP, Drop.BAD_PAYLOAD);
        byte[] ip = exposed(entry, label, trimmed(payload), 0);
        return ethernet(mac, ROUTER, typeOf(ip), ip);
    }

    private static byte[] deliver(Command.Install entry, Label label, byte[] payload) throws Dropped {
        require(label.bottom, Drop.BAD_PAYLOAD);
        if (entry.treatment().payload() == Treatment.Payload.ETHERNET) {
            require(payload.length >= 18, Drop.TRUNCATED);
            return payload;
        }
        byte[] ip = trimmed(payload);
        require(isRouted(ip), Drop.BAD_PAYLOAD);
        return toGroup(exposed(entry, label, ip, 1), ROUTER);
    }

    private static byte[] exposed(Command.Install entry, Label label, byte[] ip, int hops) throws Dropped {
        int ttl = entry.key().isHead() ? ttl(ip) : Math.min(ttl(ip) - hops, isPipe(entry) ? 255 : label.ttl);
        require(ttl > 0, Drop.TTL_EXPIRED);
        return lowered(ip, ttl);
    }

    private void send(String name, Label label, byte[] frame) throws Dropped {
        PortSpec port = ports.get(name);
        int vlan = port.device().vlan();
        require(frame.length - (vlan == 0 && u16(frame, 12) == 0x8100 ? 18 : 14) <= port.mtu(), Drop.MTU_EXCEEDED);
        sent.computeIfAbsent(vlan == 0 ? name : port.device().name(), cable -> new ArrayList<>())
                .add(vlan == 0 ? frame : tagged(frame, vlan, label.trafficClass));
    }

    /** A wrong header checksum stays wrong by as much as it was. */
    private static byte[] lowered(byte[] ip, int limit) {
        if (limit >= ttl(ip)) {
            return ip;
        }
        ByteBuffer copy = ByteBuffer.wrap(ip.clone()).put(isV4(ip) ? 8 : 7, (byte) limit);
        if (isV4(ip)) {
            copy.putShort(10, (short) ((u16(ip, 10) + (ttl(ip) - limit << 8)) % 0xFFFF));
        }
        return copy.array();
    }

    private static byte[] trimmed(byte[] ip) throws Dropped {
        require(ip.length > 0, Drop.TRUNCATED);
        require(isV4(ip) || (ip[0] & 0xF0) == 0x60, Drop.BAD_PAYLOAD);
        require(ip.length >= (isV4(ip) ? 20 : 40), Drop.TRUNCATED);
        int header = isV4(ip) ? (ip[0] & 15) * 4 : 40;
        int length = isV4(ip) ? u16(ip, 2) : 40 + u16(ip, 4);
        require(header >= 20 && length >= header, Drop.BAD_PAYLOAD);
        require(length <= ip.length, Drop.TRUNCATED);
        return Arrays.copyOf(ip, length);
    }

    private static boolean isRouted(byte[] ip) {
        return isV4(ip)
                ? (ip[16] & 0xF0) == 0xE0 && !(u16(ip, 16) == 0xE000 && ip[18] == 0)
                : ip[24] == -1 && (ip[25] & 15) > 2;
    }

    private static boolean isPipe(Command.Install entry) {
        return entry.treatment().ttlMode() == Treatment.TtlMode.PIPE;
    }

    private static int ttl(byte[] ip) {
        return ip[isV4(ip) ? 8 : 7] & 0xFF;
    }

    private static int u16(byte[] bytes, int at) {
        return ByteBuffer.wrap(bytes).getChar(at);
    }

    private static void require(boolean condition, Drop otherwise) throws Dropped {
        if (!condition) {
            throw new Dropped(otherwise);
        }
    }
}
