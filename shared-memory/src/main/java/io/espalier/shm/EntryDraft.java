package io.espalier.shm;

import io.espalier.shm.command.Limits;
import io.espalier.shm.command.Treatment;
import io.espalier.shm.event.Refusal;
import io.espalier.shm.wire.InstallDecoder;
import org.agrona.DirectBuffer;

/** An entry to install, as the fast path reads it. It is filled anew for each command, so nothing is allocated. */
public final class EntryDraft {
    private static final BranchAction[] ACTIONS = BranchAction.values();
    private static final Treatment.Payload[] PAYLOADS = Treatment.Payload.values();
    private static final Treatment.TtlMode[] TTL_MODES = Treatment.TtlMode.values();

    private final long[] targets = new long[Limits.MAX_FAN_OUT];
    private final BranchAction[] actions = new BranchAction[Limits.MAX_FAN_OUT];
    private final int[] labelCounts = new int[Limits.MAX_FAN_OUT];
    private final int[] labels = new int[Limits.MAX_FAN_OUT * Limits.MAX_PUSHED_LABELS];
    private final InstallDecoder message = new InstallDecoder();
    private int fanOut;

    EntryDraft() {}

    static String tooManyBranches(int count) {
        return "an entry may have " + Limits.MAX_FAN_OUT + " branches, not " + count;
    }

    static String tooManyLabels(int count) {
        return "a branch may put on " + Limits.MAX_PUSHED_LABELS + " labels, not " + count;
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
        fanOut = branches.count();
        if (fanOut > Limits.MAX_FAN_OUT) {
            throw new RefusedException(Refusal.FAN_OUT, tooManyBranches(fanOut));
        }
        for (int i = 0; i < fanOut; i++) {
            targets[i] = branches.next().target();
            actions[i] = ACTIONS[branches.action()];
            readLabels(i, branches.labels());
            if (actions[i] == BranchAction.LOOK_UP_INNER && (fanOut > 1 || key() < 0)) {
                throw RefusedException.invalid("looking up the inner label must be the only branch of an in-label");
            }
        }
    }

    private void readLabels(int branch, InstallDecoder.BranchesDecoder.LabelsDecoder stack) {
        if (stack.count() > Limits.MAX_PUSHED_LABELS) {
            throw RefusedException.invalid(tooManyLabels(stack.count()));
        }
        labelCounts[branch] = actions[branch] == BranchAction.FORWARD ? stack.count() : 0;
        for (int i = 0; i < stack.count(); i++) {
            int label = stack.next().label();
            // RFC 3032 §2.1: implicit null never appears in a packet.
            if (label < 0 || label > Limits.MAX_LABEL || label == 3) {
                throw RefusedException.invalid("label " + label + " cannot be put on a packet");
            }
            labels[branch * Limits.MAX_PUSHED_LABELS + i] = label;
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
