package io.espalier.shm;

import io.espalier.shm.command.BfdSpec;
import io.espalier.shm.command.Branch;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.Limits;
import io.espalier.shm.command.Match;
import io.espalier.shm.command.Names;
import io.espalier.shm.command.PortSpec;
import io.espalier.shm.command.Treatment;
import io.espalier.shm.wire.ClosePortEncoder;
import io.espalier.shm.wire.InstallEncoder;
import io.espalier.shm.wire.OpenPortEncoder;
import io.espalier.shm.wire.ReadTableEncoder;
import io.espalier.shm.wire.ReadTreeEncoder;
import io.espalier.shm.wire.RemoveBfdEncoder;
import io.espalier.shm.wire.RemoveEncoder;
import io.espalier.shm.wire.RemoveNextHopEncoder;
import io.espalier.shm.wire.SendEncoder;
import io.espalier.shm.wire.SetBfdEncoder;
import io.espalier.shm.wire.SetMatchEncoder;
import io.espalier.shm.wire.SetNextHopEncoder;
import io.espalier.shm.wire.SweepEncoder;
import io.espalier.shm.wire.SwitchNextHopEncoder;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.agrona.sbe.MessageEncoderFlyweight;

/** Turns commands into messages. */
@SuppressWarnings("EnumOrdinal") // The format version covers the order of the constants.
final class CommandEncoder {
    private static final byte[] NO_BYTES = {};
    private static final int MAX_TEXT = 4096;

    private final MutableDirectBuffer buffer = new ExpandableArrayBuffer();
    private final Map<String, Long> portDigests = new HashMap<>();
    private final Map<Long, String> portNames = new HashMap<>();
    private int type;
    private int length;

    /** The name of a port that any command has named, or else its digest. */
    String portName(long digest) {
        return portNames.getOrDefault(digest, "#" + Long.toHexString(digest));
    }

    /**
     * Returns false if the ring has no room.
     *
     * @throws RefusedException if the command is too large to be put in a message
     */
    boolean write(RingBuffer ring, long number, Command command) {
        encode(command);
        buffer.putLong(0, number, ByteOrder.LITTLE_ENDIAN);
        return ring.write(type, buffer, 0, length);
    }

    private void encode(Command command) {
        if (command instanceof Command.Install install) {
            install(install);
        } else if (command instanceof Command.Remove remove) {
            finish(new RemoveEncoder().wrap(buffer, 0).key(remove.key().value()));
        } else if (command instanceof Command.SetNextHop hop) {
            finish(new SetNextHopEncoder()
                    .wrap(buffer, 0)
                    .id(hop.id().value())
                    .port(digest(hop.port()))
                    .mac(hop.mac().bits()));
        } else if (command instanceof Command.RemoveNextHop hop) {
            finish(new RemoveNextHopEncoder().wrap(buffer, 0).id(hop.id().value()));
        } else if (command instanceof Command.OpenPort open) {
            openPort(open.port());
        } else if (command instanceof Command.ClosePort close) {
            finish(new ClosePortEncoder().wrap(buffer, 0).name(text(close.name())));
        } else if (command instanceof Command.SetMatch set) {
            match(set.match(), set.head().value(), false);
        } else if (command instanceof Command.RemoveMatch remove) {
            match(remove.match(), 0, false);
        } else if (command instanceof Command.SetFilter set) {
            match(set.traffic(), set.deliver() ? 1 : -1, true);
        } else if (command instanceof Command.RemoveFilter remove) {
            match(remove.traffic(), 0, true);
        } else {
            encodeAction(command);
        }
    }

    /** The commands that set no port and no table. */
    private void encodeAction(Command command) {
        if (command instanceof Command.ReadTree read) {
            finish(new ReadTreeEncoder().wrap(buffer, 0).key(read.key().value()));
        } else if (command instanceof Command.SwitchNextHop hop) {
            finish(new SwitchNextHopEncoder()
                    .wrap(buffer, 0)
                    .id(hop.id().value())
                    .toBackup((short) (hop.toBackup() ? 1 : 0)));
        } else if (command instanceof Command.SetBfd bfd) {
            setBfd(bfd.session());
        } else if (command instanceof Command.RemoveBfd bfd) {
            finish(new RemoveBfdEncoder().wrap(buffer, 0).nextHop(bfd.nextHop().value()));
        } else if (command instanceof Command.ReadTable read) {
            finish(new ReadTableEncoder().wrap(buffer, 0).position(read.position()));
        } else if (command instanceof Command.Send send) {
            send(send);
        } else {
            finish(new SweepEncoder().wrap(buffer, 0));
        }
    }

    private void install(Command.Install install) {
        Treatment treatment = install.treatment();
        InstallEncoder message = new InstallEncoder()
                .wrap(buffer, 0)
                .key(install.key().value())
                .bitsPerSecond(treatment.bitsPerSecond())
                .burstBytes(treatment.burstBytes())
                .trafficClass((byte) Math.max(Byte.MIN_VALUE, Math.min(treatment.trafficClass(), Byte.MAX_VALUE)))
                .payload((short) treatment.payload().ordinal())
                .bud((short) (treatment.bud() ? 1 : 0))
                .ttlMode((short) treatment.ttlMode().ordinal());
        List<Branch> all = new ArrayList<>(install.branches());
        for (Branch branch : install.branches()) {
            if (branch instanceof Branch.Forward forward) {
                all.addAll(forward.backups());
            }
        }
        EntryDraft.checkSize(
                install.branches().size(), all.size() - install.branches().size());
        InstallEncoder.BranchesEncoder branches =
                message.fanOut(install.branches().size()).branchesCount(all.size());
        all.forEach(branch -> branch(branches.next(), branch));
        finish(message);
    }

    private void branch(InstallEncoder.BranchesEncoder fields, Branch branch) {
        if (branch instanceof Branch.Forward forward) {
            InstallEncoder.BranchesEncoder.LabelsEncoder labels = fields.target(
                            forward.nextHop().value())
                    .action((short) BranchAction.FORWARD.ordinal())
                    .backups(Math.min(forward.backups().size(), Limits.MAX_BACKUPS))
                    .labelsCount(EntryDraft.checkedLabelCount(forward.labels().size()));
            forward.labels().forEach(label -> labels.next().label(label));
        } else if (branch instanceof Branch.Deliver deliver) {
            fields.target(digest(deliver.port()))
                    .action((short) BranchAction.DELIVER.ordinal())
                    .backups(0)
                    .labelsCount(0);
        } else {
            fields.target(0)
                    .action((short) BranchAction.LOOK_UP_INNER.ordinal())
                    .backups(0)
                    .labelsCount(0);
        }
    }

    private void setBfd(BfdSpec session) {
        byte[] local = session.local().getAddress();
        byte[] peer = session.peer().getAddress();
        finish(new SetBfdEncoder()
                .wrap(buffer, 0)
                .nextHop(session.nextHop().value())
                .transmitUs(session.timers().transmitUs())
                .receiveUs(session.timers().receiveUs())
                .multiplier(session.timers().multiplier())
                .putLocal(local, 0, local.length)
                .putPeer(peer, 0, peer.length));
    }

    private void send(Command.Send send) {
        if (send.ip().remaining() > Limits.MAX_MTU) {
            throw RefusedException.invalid("a packet may have " + Limits.MAX_MTU + " bytes at most");
        }
        SendEncoder message = new SendEncoder()
                .wrap(buffer, 0)
                .nextHop(send.nextHop().value())
                .ttl(send.ttl());
        SendEncoder.LabelsEncoder labels =
                message.labelsCount(EntryDraft.checkedLabelCount(send.labels().size()));
        send.labels().forEach(label -> labels.next().label(label));
        finish(message.putIp(
                new UnsafeBuffer(send.ip()), send.ip().position(), send.ip().remaining()));
    }

    private static String text(String text) {
        if (text.length() > MAX_TEXT) {
            throw RefusedException.invalid("a port's name or device may have " + MAX_TEXT + " characters at most");
        }
        return text;
    }

    private void openPort(PortSpec port) {
        portNames.put(Names.digest(port.name()), port.name());
        finish(new OpenPortEncoder()
                .wrap(buffer, 0)
                .mac(port.mac().bits())
                .mtu(port.mtu())
                .vlan(port.device().vlan())
                .queues(port.tuning().queues())
                .descriptors(port.tuning().descriptors())
                .sharing((short) port.tuning().sharing().ordinal())
                .kind((short) port.device().kind().ordinal())
                .mpls((short) (port.mpls() ? 1 : 0))
                .name(text(port.name()))
                .device(text(port.device().name())));
    }

    private void match(Match match, long tree, boolean filter) {
        SetMatchEncoder message =
                new SetMatchEncoder().wrap(buffer, 0).tree(tree).prefixLength(0).filter((short) (filter ? 1 : 0));
        byte[] group = NO_BYTES;
        byte[] source = NO_BYTES;
        if (match instanceof Match.Multicast multicast) {
            message.prefixLength(multicast.prefixLength());
            group = multicast.group().getAddress();
            source = multicast.source() == null ? NO_BYTES : multicast.source().getAddress();
        }
        finish(message.port(text(match.port())).putGroup(group, 0, group.length).putSource(source, 0, source.length));
    }

    private long digest(String port) {
        return portDigests.computeIfAbsent(port, name -> {
            portNames.put(Names.digest(name), name);
            return Names.digest(name);
        });
    }

    private void finish(MessageEncoderFlyweight message) {
        type = message.sbeTemplateId();
        length = message.encodedLength();
    }
}
