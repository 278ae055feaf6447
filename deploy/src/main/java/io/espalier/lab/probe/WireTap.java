package io.espalier.lab.probe;

import io.espalier.bindings.namespace.FrameSocket;
import io.espalier.bindings.socket.KernelException;
import io.espalier.lab.network.Lab;
import io.espalier.lab.topology.Attachment;
import io.espalier.lab.topology.Network;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Keeps every frame that arrives anywhere in a lab. It listens at the receiving end of each cable, because DPDK sends
 * past the place where Linux would show a frame leaving. For one thread.
 */
public final class WireTap implements AutoCloseable {
    private final Map<Attachment, End> ends = new LinkedHashMap<>();

    private record End(FrameSocket socket, List<byte[]> frames) {}

    public WireTap(Lab lab, Network network) {
        network.links().stream()
                .flatMap(link -> link.attachments().stream())
                .forEach(end -> ends.put(
                        end, new End(FrameSocket.open(lab.namespace(end.node()), end.device()), new ArrayList<>())));
    }

    /** The frames that have arrived at these places so far, place by place. */
    public List<byte[]> frames(Collection<Attachment> places) {
        List<byte[]> frames = new ArrayList<>();
        ends.forEach((place, end) -> {
            try {
                end.frames().addAll(end.socket().receive());
            } catch (KernelException e) {
                throw new UncheckedIOException(e.getMessage(), e);
            }
            if (places.contains(place)) {
                frames.addAll(end.frames());
            }
        });
        return frames;
    }

    /** What has arrived of a flow at these places, taken together. */
    public Tally copies(Flow flow, Collection<Attachment> places) {
        Tally tally = new Tally();
        frames(places).forEach(frame -> flow.count(frame, tally));
        return tally;
    }

    @Override
    public void close() {
        ends.values().forEach(end -> end.socket().close());
    }
}
