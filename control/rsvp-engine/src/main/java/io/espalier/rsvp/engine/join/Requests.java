package io.espalier.rsvp.engine.join;

import io.espalier.rsvp.codec.object.MulticastNotify;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.Failure;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.status.TreeId;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The leaf's side: the trees that this router asks for. */
final class Requests {
    private final Node node;
    private final Post post;
    private final Consumer<JoinEvent> events;
    private final Map<TreeId, Request> requests = new LinkedHashMap<>();

    /** For each tree that ends here, asked for or not, the number of sub-LSPs by which it does. */
    private final Map<TreeId, Integer> arrivals = new HashMap<>();

    Requests(Node node, Post post, Consumer<JoinEvent> events) {
        this.node = node;
        this.post = post;
        this.events = events;
    }

    void want(TreeId tree) {
        requests.computeIfAbsent(tree, key -> new Request(this, node, tree)).want();
    }

    void giveUp(TreeId tree) {
        Request request = requests.get(tree);
        if (request != null) {
            request.giveUp();
        }
    }

    void giveUpAll() {
        requests.values().forEach(Request::giveUp);
    }

    /** Follows an event whose leaf is this router. */
    void follow(LspEvent event) {
        int change = switch (event.kind()) {
            case LEAF_UP -> 1;
            case LEAF_DOWN, LEAF_PRUNED -> -1;
            default -> 0;
        };
        boolean before = hasArrived(event.tree());
        int count = arrivals.getOrDefault(event.tree(), 0) + change;
        arrivals.compute(event.tree(), (tree, old) -> count > 0 ? count : null);
        Request request = requests.get(event.tree());
        if (request != null && before && count <= 0) {
            request.treeWent(event.kind() == LspEvent.Kind.LEAF_PRUNED);
        } else if (request != null && !before && count > 0) {
            request.treeArrived();
        }
    }

    void failed(TreeId tree, MulticastNotify notice) {
        Request request = requests.get(tree);
        if (request == null) {
            node.count(Counter.DROPPED_NO_STATE);
        } else if (notice.kind() == MulticastNotify.Kind.JOIN_ERR) {
            request.joinFailed(Objects.requireNonNull(SubLsp.failure(notice.error())));
        } else {
            request.leaveFailed();
        }
    }

    Stream<JoinStatus> status() {
        return requests.values().stream().map(Request::status);
    }

    boolean hasArrived(TreeId tree) {
        return arrivals.containsKey(tree);
    }

    Post post() {
        return post;
    }

    void report(JoinEvent.Kind kind, TreeId tree, @Nullable Failure failure) {
        events.accept(new JoinEvent(kind, tree, post.ownAddress(tree), failure));
    }

    void forget(TreeId tree) {
        requests.remove(tree);
    }
}
