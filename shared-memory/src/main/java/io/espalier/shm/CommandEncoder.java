package io.espalier.shm;

import io.espalier.shm.command.Branch;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.Limits;
import io.espalier.shm.command.Match;
import io.espalier.shm.command.Names;
import io.espalier.shm.command.PortSpec;
import io.espalier.shm.command.Treatment;
import io.espalier.shm.event.Event;
import io.espalier.shm.event.Refusal;
import io.espalier.shm.wire.ClosePortEncoder;
import io.espalier.shm.wire.InstallEncoder;
import io.espalier.shm.wire.OpenPortEncoder;
import io.espalier.shm.wire.ReadTreeEncoder;
import io.espalier.shm.wire.RemoveEncoder;
import io.espalier.shm.wire.RemoveNextHopEncoder;
import io.espalier.shm.wire.SetMatchEncoder;
import io.espalier.shm.wire.SetNextHopEncoder;
import io.espalier.shm.wire.SweepEncoder;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.agrona.sbe.MessageEncoderFlyweight;

/** Turns commands into messages. */
@SuppressWarnings("EnumOrdinal") // The format version covers the order of the constants.
final class CommandEncoder {
    private static final byte[] NO_BYTES = {};
    private static final int MAX_TEXT = 4096;

    private final MutableDirectBuffer buffer = new ExpandableArrayBuffer();
    private final Map<String, Long> portDigests = new HashMap<>();
    private int type;
    private int length;

    /** The refusal for a command that is too large to be put in a message. */
    static Optional<Event.Refused> oversized(long number, Command command) {
        if (command instanceof Command.Install install) {
            if (install.branches().size() > Limits.MAX_FAN_OUT) {
                return Optional.of(new Event.Refused(
                        number,
                        Refusal.FAN_OUT,
                        EntryDraft.tooManyBranches(install.branches().size())));
            }
            for (Branch branch : install.branches()) {
                if (branch instanceof Branch.Forward forward && forward.labels().size() > Limits.MAX_PUSHED_LABELS) {
                    return Optional.of(new Event.Refused(
                            number,
                            Refusal.INVALID,
                            EntryDraft.tooManyLabels(forward.labels().size())));
                }
            }
        } else if (command instanceof Command.OpenPort open
                && open.port().name().length() + open.port().device().name().length() > MAX_TEXT) {
            return Optional.of(new Event.Refused(
                    number, Refusal.INVALID, "a port's name and device may have " + MAX_TEXT + " characters at most"));
        }
        return Optional.empty();
    }

    /** Returns false if the ring has no room. */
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
            finish(new ClosePortEncoder().wrap(buffer, 0).name(close.name()));
        } else if (command instanceof Command.SetMatch set) {
            match(set.match(), set.head().value());
        } else if (command instanceof Command.RemoveMatch remove) {
            match(remove.match(), 0);
        } else if (command instanceof Command.ReadTree read) {
            finish(new ReadTreeEncoder().wrap(buffer, 0).key(read.key().value()));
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
                .ttlMode((short) treatment.ttlMode().ordinal());
        InstallEncoder.BranchesEncoder branches =
                message.branchesCount(install.branches().size());
        for (Branch branch : install.branches()) {
            branches.next();
            if (branch instanceof Branch.Forward forward) {
                InstallEncoder.BranchesEncoder.LabelsEncoder labels = branches.target(
                                forward.nextHop().value())
                        .action((short) BranchAction.FORWARD.ordinal())
                        .labelsCount(forward.labels().size());
                for (int label : forward.labels()) {
                    labels.next().label(label);
                }
            } else if (branch instanceof Branch.Deliver deliver) {
                branches.target(digest(deliver.port()))
                        .action((short) BranchAction.DELIVER.ordinal())
                        .labelsCount(0);
            } else {
                branches.target(0)
                        .action((short) BranchAction.LOOK_UP_INNER.ordinal())
                        .labelsCount(0);
            }
        }
        finish(message);
    }

    private void openPort(PortSpec port) {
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
                .name(port.name())
                .device(port.device().name()));
    }

    private void match(Match match, long tree) {
        SetMatchEncoder message =
                new SetMatchEncoder().wrap(buffer, 0).tree(tree).prefixLength(0);
        byte[] group = NO_BYTES;
        byte[] source = NO_BYTES;
        if (match instanceof Match.Multicast multicast) {
            message.prefixLength(multicast.prefixLength());
            group = multicast.group().getAddress();
            source = multicast.source() == null ? NO_BYTES : multicast.source().getAddress();
        }
        finish(message.port(match.port()).putGroup(group, 0, group.length).putSource(source, 0, source.length));
    }

    private long digest(String port) {
        return portDigests.computeIfAbsent(port, Names::digest);
    }

    private void finish(MessageEncoderFlyweight message) {
        type = message.sbeTemplateId();
        length = message.encodedLength();
    }
}
