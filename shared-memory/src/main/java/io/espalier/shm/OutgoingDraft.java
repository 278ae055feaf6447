package io.espalier.shm;

import io.espalier.shm.command.Limits;
import io.espalier.shm.wire.SendDecoder;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** A packet to send, as the fast path reads it. It is filled anew for each command, so nothing is allocated. */
final class OutgoingDraft implements CommandHandler.Outgoing {
    private final SendDecoder message = new SendDecoder();
    private final int[] labels = new int[Limits.MAX_PUSHED_LABELS];
    private final UnsafeBuffer ip = new UnsafeBuffer(0, 0);
    private int labelCount;

    OutgoingDraft read(DirectBuffer buffer) {
        SendDecoder.LabelsDecoder stack = message.wrap(buffer, 0, SendDecoder.BLOCK_LENGTH, SendDecoder.SCHEMA_VERSION)
                .labels();
        labelCount = EntryDraft.checkedLabelCount(stack.count());
        for (int i = 0; i < labelCount; i++) {
            labels[i] = EntryDraft.checkedLabel(stack.next().label());
        }
        buffer.boundsCheck(message.limit() + SendDecoder.ipHeaderLength(), message.ipLength());
        message.wrapIp(ip);
        if (ttl() < 1 || ttl() > 255) {
            throw RefusedException.invalid("a TTL must be from 1 to 255");
        }
        return this;
    }

    @Override
    public long nextHop() {
        return message.nextHop();
    }

    @Override
    public int ttl() {
        return message.ttl();
    }

    @Override
    public int labelCount() {
        return labelCount;
    }

    @Override
    public int label(int position) {
        return labels[position];
    }

    @Override
    public DirectBuffer ip() {
        return ip;
    }
}
