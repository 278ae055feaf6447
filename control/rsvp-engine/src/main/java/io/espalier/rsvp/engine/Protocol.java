package io.espalier.rsvp.engine;

import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.object.Hello;
import io.espalier.rsvp.engine.config.EngineConfig;
import io.espalier.rsvp.engine.hello.Hellos;
import io.espalier.rsvp.engine.host.IncomingDatagram;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.message.PathMessage;
import io.espalier.rsvp.engine.message.ResvMessage;
import io.espalier.rsvp.engine.neighbor.LinkAdjacency;
import io.espalier.rsvp.engine.neighbor.Neighbors;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.path.PathErrors;
import io.espalier.rsvp.engine.path.PathReceiver;
import io.espalier.rsvp.engine.remerge.FeederChoice;
import io.espalier.rsvp.engine.resv.ResvErrors;
import io.espalier.rsvp.engine.resv.ResvReceiver;
import io.espalier.rsvp.engine.tree.Trees;

/** The one place that says which part of the engine takes each type of message, and which extensions are plugged in. */
final class Protocol {
    private final Node node;
    private final Dispatcher dispatcher;
    private final Hellos hellos;
    private final PathReceiver paths;

    Protocol(Trees trees, Neighbors neighbors) {
        node = trees.node();
        dispatcher = new Dispatcher(node, neighbors);
        hellos = new Hellos(node, neighbors);
        paths = new PathReceiver(trees);
        ResvReceiver resvs = new ResvReceiver(trees);
        ResvErrors resvErrors = new ResvErrors(trees);

        trees.extend(resvErrors);
        trees.extend(new FeederChoice(node.timers()));

        dispatcher.on(MessageType.PATH, this::path);
        dispatcher.on(MessageType.PATH_TEAR, in -> paths.pathTear(in.from(), in.message(), in.id()));
        dispatcher.on(MessageType.PATH_ERR, in -> PathErrors.receive(trees, in.from(), in.message()));
        dispatcher.on(MessageType.RESV, in -> resvs.resv(in.from(), ResvMessage.of(in.message()), in.id()));
        dispatcher.on(MessageType.RESV_TEAR, in -> resvs.resvTear(in.from(), in.message(), in.id()));
        dispatcher.on(MessageType.RESV_ERR, in -> resvErrors.receive(in.from(), in.message()));
        dispatcher.on(
                MessageType.HELLO,
                in -> hellos.receive(
                        in.from(), in.destination(), Parts.require(in.message().objects(), Hello.class)));
        // These two hold nothing but what the neighbour's delivery reads from every message.
        dispatcher.on(MessageType.ACK, in -> {});
        dispatcher.on(MessageType.SREFRESH, in -> {});
    }

    void configure(EngineConfig config) {
        hellos.schedule();
    }

    void receive(IncomingDatagram datagram) {
        dispatcher.receive(datagram);
    }

    private void path(Dispatcher.Arrival in) {
        PathMessage message = PathMessage.of(in.message(), node::isPartOf);
        paths.path(new LinkAdjacency(in.link(), in.from()), message, in.id());
    }
}
