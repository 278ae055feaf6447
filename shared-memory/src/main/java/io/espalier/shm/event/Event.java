package io.espalier.shm.event;

import io.espalier.shm.command.Command;
import io.espalier.shm.command.MacAddress;
import io.espalier.shm.command.NextHopId;
import java.nio.ByteBuffer;
import java.util.List;

/** News from the fast path. */
public sealed interface Event {
    /**
     * Commands can now be sent. Send the whole wanted state and then a sweep, whether or not the fast path is new.
     *
     * @param fresh whether no control process has reached this fast path before, so that its tables are empty
     */
    record Connected(long pid, boolean fresh) implements Event {}

    /** The fast path has ended. Commands not yet answered never will be. */
    record Disconnected() implements Event {}

    /** The one answer to the command of this number. */
    sealed interface Answer extends Event {
        long number();
    }

    /** The command has taken effect: any packet that arrives from now on sees it. */
    record Done(long number) implements Answer {}

    /**
     * The command was not carried out.
     *
     * @param sentence the cause and the cure, for an operator
     */
    record Refused(long number, Refusal reason, String sentence) implements Answer {}

    /**
     * What an entry has taken in. Bytes are those of whole frames, without the frame check sequence.
     *
     * @param policed packets over the policer's rate, which the other counts leave out
     * @param branches in the order in which they were installed
     */
    record TreeCounts(long number, long packets, long bytes, long policed, List<BranchCounts> branches)
            implements Answer {
        public TreeCounts {
            branches = List.copyOf(branches);
        }
    }

    /** What one branch has sent, and how many copies it could not send. */
    record BranchCounts(long packets, long bytes, long drops) {}

    /**
     * The state of a port: sent for each command that opens it, and whenever its link changes.
     *
     * @param megabitsPerSecond zero if unknown
     * @param sharing whether large copies share their payload on this port
     */
    record PortStatus(String name, MacAddress mac, boolean up, int megabitsPerSecond, String driver, boolean sharing)
            implements Event {}

    /**
     * An LSP ping (RFC 8029) whose label expired here, or whose tree has a leaf here.
     *
     * @param frame the whole Ethernet frame as it arrived, without any VLAN tag
     */
    record EchoRequest(String port, ByteBuffer frame) implements Event {}

    /**
     * The branches that have backups for a next hop have moved to them, or back, or the last such branch has gone. A new
     * control process is told of each next hop that is on its backups.
     */
    record NextHopSwitched(NextHopId id, boolean onBackup) implements Event {}

    /**
     * The state of a BFD session: sent when it is set, when it changes, and to a new control process. Changes that follow
     * one another closely may be told as one.
     *
     * @param lost whether the neighbour was there and has gone, other than by ending the session on purpose
     * @param losses how often it has been lost
     * @param detectionUs how long a silence that takes, or zero while the peer is not heard
     */
    record BfdStatus(
            NextHopId nextHop, BfdState state, BfdDiagnostic diagnostic, boolean lost, long losses, long detectionUs)
            implements Event {}

    /**
     * Part of the table. A port reads by its name if this control process has used that name in any command, and else as
     * a number after a {@code #}.
     *
     * @param items the {@link Command.SetNextHop} and {@link Command.Install} commands that would make it so
     * @param nextPosition where to go on reading, or {@link #END}
     */
    record TablePage(long number, List<Command> items, long nextPosition) implements Answer {
        public static final long END = -1;

        public TablePage {
            items = List.copyOf(items);
        }
    }
}
