package io.espalier.shm;

import io.espalier.shm.command.Branch;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.Limits;
import io.espalier.shm.command.NextHopId;
import io.espalier.shm.command.Treatment;
import io.espalier.shm.command.TreeKey;
import io.espalier.shm.event.Refusal;
import io.espalier.shm.wire.InstallDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;

/** An entry to install, as the fast path reads it. It is filled anew for each command, so nothing is allocated. */
public final class EntryDraft {
    private static final BranchAction[] ACTIONS = BranchAction.values();
    private static final Treatment.Payload[] PAYLOADS = Treatment.Payload.values();
    private static final Treatment.TtlMode[] TTL_MODES = Treatment.TtlMode.values();

    private static final int ROOM = Limits.MAX_FAN_OUT + Limits.MAX_BACKUPS;

    private final long[] targets = new long[ROOM];
    private final BranchAction[] actions = new BranchAction[ROOM];
    private final int[] backupCounts = new int[ROOM];
    private final int[] labelCounts = new int[ROOM];
    private final int[] labels = new int[ROOM * Limits.MAX_PUSHED_LABELS];
    private final InstallDecoder message = new InstallDecoder();
    private int fanOut;
    private int backups;

    EntryDraft() {}

    static void checkSize(int fanOut, long backups) {
        if (fanOut > Limits.MAX_FAN_OUT) {
            throw new RefusedException(
                    Refusal.FAN_OUT, "an entry may have " + Limits.MAX_FAN_OUT + " branches, not " + fanOut);
        }
        if (backups > Limits.MAX_BACKUPS) {
            throw new RefusedException(
                    Refusal.FAN_OUT, "an entry may have " + Limits.MAX_BACKUPS + " backups, not " + backups);
        }
    }

    static int checkedLabelCount(int count) {
        if (count > Limits.MAX_PUSHED_LABELS) {
            throw RefusedException.invalid("a branch may put on " + Limits.MAX_PUSHED_LABELS + " labels, not " + count);
        }
        return count;
    }

    static int checkedLabel(int label) {
        // RFC 3032 §2.1: implicit null never appears in a packet.
        if (label < 0 || label > Limits.MAX_LABEL || label == 3) {
            throw RefusedException.invalid("label " + label + " cannot be put on a packet");
        }
        return label;
    }

    /** The value of a {@link TreeKey}. */
    public long key() {
        return message.key();
    }

    public Treatment.Payload payload() {
        return PAYLOADS[message.payload()];
    }

    public Treatment.TtlMode ttlMode() {
        return TTL_MODES[message.ttlMode()];
    }

    public boolean isBud() {
        return message.bud() != 0;
    }

    public int trafficClass() {
        return message.trafficClass();
    }

    public long bitsPerSecond() {
        return message.bitsPerSecond();
    }

    public long burstBytes() {
        return message.burstBytes();
    }

    public int fanOut() {
        return fanOut;
    }

    /** They are numbered after the branches, in the order of those that they stand in for. */
    public int backups() {
        return backups;
    }

    public int backupsOf(int branch) {
        return backupCounts[branch];
    }

    public BranchAction action(int branch) {
        return actions[branch];
    }

    public long target(int branch) {
        return targets[branch];
    }

    public int labelCount(int branch) {
        return labelCounts[branch];
    }

    /** Position 0 is outermost. */
    public int label(int branch, int position) {
        return labels[branch * Limits.MAX_PUSHED_LABELS + position];
    }

    void read(DirectBuffer buffer) {
        message.wrap(buffer, 0, InstallDecoder.BLOCK_LENGTH, InstallDecoder.SCHEMA_VERSION);
        checkTreatment();
        InstallDecoder.BranchesDecoder branches = message.branches();
        fanOut = message.fanOut();
        backups = branches.count() - fanOut;
        checkSize(fanOut, backups);
        int named = 0;
        for (int i = 0; i < branches.count(); i++) {
            targets[i] = branches.next().target();
            actions[i] = ACTIONS[branches.action()];
            backupCounts[i] = branches.backups();
            named += backupCounts[i];
            readLabels(i, branches.labels());
            boolean forwards = actions[i] == BranchAction.FORWARD;
            if (i < fanOut ? !forwards && backupCounts[i] > 0 : !forwards || backupCounts[i] > 0) {
                throw RefusedException.invalid("only a branch to a next hop can have or be a backup, and not both");
            }
            if (actions[i] == BranchAction.LOOK_UP_INNER && (fanOut > 1 || key() < 0)) {
                throw RefusedException.invalid("looking up the inner label must be the only branch of an in-label");
            }
        }
        if (named != backups) {
            throw RefusedException.invalid("an entry's backups are not those that its branches have");
        }
    }

    /** The command that was read. */
    Command.Install toCommand(LongFunction<String> portNames) {
        List<Branch> branches = new ArrayList<>();
        for (int i = 0, backup = fanOut; i < fanOut; backup += backupCounts[i++]) {
            branches.add(
                    switch (actions[i]) {
                        case FORWARD ->
                            forward(
                                    i,
                                    IntStream.range(backup, backup + backupCounts[i])
                                            .mapToObj(each -> forward(each, List.of()))
                                            .toList());
                        case DELIVER -> new Branch.Deliver(portNames.apply(targets[i]));
                        case LOOK_UP_INNER -> new Branch.LookUpInner();
                    });
        }
        return new Command.Install(
                new TreeKey(key()),
                branches,
                new Treatment(payload(), ttlMode(), trafficClass(), bitsPerSecond(), burstBytes(), isBud()));
    }

    private Branch.Forward forward(int branch, List<Branch.Forward> itsBackups) {
        return new Branch.Forward(
                new NextHopId(targets[branch]),
                IntStream.range(0, labelCounts[branch])
                        .mapToObj(position -> label(branch, position))
                        .toList(),
                itsBackups);
    }

    private void readLabels(int branch, InstallDecoder.BranchesDecoder.LabelsDecoder stack) {
        checkedLabelCount(stack.count());
        labelCounts[branch] = actions[branch] == BranchAction.FORWARD ? stack.count() : 0;
        for (int i = 0; i < stack.count(); i++) {
            labels[branch * Limits.MAX_PUSHED_LABELS + i] =
                    checkedLabel(stack.next().label());
        }
    }

    private void checkTreatment() {
        if (key() >= 0 && (key() < Limits.MIN_LABEL || key() > Limits.MAX_LABEL)) {
            throw RefusedException.invalid(
                    "an in-label must be from " + Limits.MIN_LABEL + " to " + Limits.MAX_LABEL + ", not " + key());
        }
        if (trafficClass() < Treatment.KEEP_CLASS || trafficClass() > 7) {
            throw RefusedException.invalid("a traffic class must be from 0 to 7");
        }
        if (bitsPerSecond() < 0 || burstBytes() < 0) {
            throw RefusedException.invalid("a policer's rate and burst cannot be negative");
        }
        if (message.payload() >= PAYLOADS.length || message.ttlMode() >= TTL_MODES.length) {
            throw RefusedException.invalid("the payload kind or TTL mode is not known");
        }
    }
}
