package io.espalier.rsvp.engine.reduction;

import io.espalier.rsvp.codec.object.MessageIdAck;
import io.espalier.rsvp.engine.neighbor.Delivery;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.neighbor.Transmission;
import io.espalier.rsvp.engine.node.Node;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** The router's epoch and its message IDs, which are shared by all neighbours. */
public final class RefreshReduction {
    private static final int EPOCHS = 1 << 24;

    private final int epoch;
    private final Int2ObjectHashMap<Transmission> sent = new Int2ObjectHashMap<>();
    private int lastId;

    public RefreshReduction(Node node) {
        epoch = node.random().nextInt(EPOCHS);
    }

    public Delivery deliveryFor(Neighbor neighbor) {
        return new ReducedDelivery(this, neighbor);
    }

    int epoch() {
        return epoch;
    }

    void identify(Transmission transmission) {
        do {
            lastId++;
        } while (lastId == 0 || sent.containsKey(lastId));
        sent.put(lastId, transmission);
        transmission.identify(lastId);
    }

    void forget(Transmission transmission) {
        sent.remove(transmission.messageId());
        transmission.identify(0);
    }

    /** What an acknowledgement refers to. It may come from another address of the neighbour, so any is accepted. */
    @Nullable
    Transmission named(MessageIdAck ack) {
        return ack.epoch() == epoch ? sent.get(ack.identifier()) : null;
    }
}
