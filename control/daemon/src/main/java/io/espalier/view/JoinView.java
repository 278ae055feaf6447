package io.espalier.view;

import io.espalier.address.IpAddress;
import io.espalier.config.RouterConfig;
import io.espalier.journal.Event;
import io.espalier.rsvp.engine.join.JoinEvent;
import io.espalier.rsvp.engine.join.JoinStatus;
import io.espalier.rsvp.engine.join.JoinStatus.State;
import io.espalier.rsvp.engine.status.Failure;
import io.espalier.rsvp.engine.status.TreeId;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A tree that this router may ask for, or a leaf that has joined one of its own.
 *
 * @param leaf null in a leaf's own row
 * @param reason why the tree does not reach the leaf, in words
 */
public record JoinView(
        IpAddress ingress,
        long p2mpId,
        String role,
        @Nullable IpAddress leaf,
        String state,
        @Nullable String reason,
        LspView.@Nullable Fault error,
        @Nullable Long expiresMs) {

    public static List<JoinView> of(RouterConfig config, List<JoinStatus> statuses) {
        List<JoinStatus> active =
                statuses.stream().filter(each -> each.state() != State.IDLE).toList();
        Set<TreeId> askedFor = active.stream().map(JoinStatus::tree).collect(Collectors.toSet());
        Stream<JoinView> idle = config.receive().entrySet().stream()
                .filter(entry -> !entry.getValue().joinFor().isEmpty() && !askedFor.contains(entry.getKey()))
                .map(entry -> idle(entry.getKey(), config.rsvp().drafts()));
        return Stream.concat(active.stream().map(JoinView::of), idle)
                .sorted(Comparator.comparing(JoinView::ingress)
                        .thenComparingLong(JoinView::p2mpId)
                        .thenComparing(JoinView::leaf, Comparator.nullsFirst(Comparator.naturalOrder())))
                .toList();
    }

    public static Event eventOf(JoinEvent event) {
        TreeId tree = event.tree();
        Map<String, Object> details =
                new HashMap<>(Map.of("ingress", tree.ingress(), "p2mp-id", tree.id(), "leaf", event.leaf()));
        String text = "tree " + tree.id() + " from " + tree.ingress() + ": " + words(event);
        Failure failure = event.failure();
        if (failure != null) {
            details.put(
                    "error", new LspView.Fault(failure.code(), failure.value(), failure.text(), failure.reporter()));
            text += ": " + words(failure);
        }
        return Event.now(Words.of(event.kind()), text, details);
    }

    private static JoinView idle(TreeId tree, boolean drafts) {
        String reason = drafts ? "nobody listens to a group in 'join-for'" : "rsvp.drafts is not set";
        return new JoinView(tree.ingress(), tree.id(), "leaf", null, drafts ? "idle" : "off", reason, null, null);
    }

    private static JoinView of(JoinStatus status) {
        boolean atIngress = status.state() == State.ADMITTED;
        Failure error = status.error();
        String withoutError = status.state() == State.UNANSWERED ? silence(status.leaf()) : null;
        return new JoinView(
                status.tree().ingress(),
                status.tree().id(),
                atIngress ? "ingress" : "leaf",
                atIngress ? status.leaf() : null,
                Words.of(status.state()),
                error == null ? withoutError : words(error),
                LspView.Fault.of(error),
                Words.milliseconds(status.expires()));
    }

    private static String words(JoinEvent event) {
        return switch (event.kind()) {
            case JOIN_SENT -> "asking to join";
            case JOIN_FAILED -> "the Join has failed";
            case JOIN_UNANSWERED -> silence(event.leaf());
            case LEAVE_SENT -> "asking to leave";
            case LEAF_JOINED -> "leaf " + event.leaf() + " has joined";
            case LEAF_LEFT -> "leaf " + event.leaf() + " has left";
            case LEAF_VANISHED -> "leaf " + event.leaf() + " has stopped asking, and is pruned";
            case LEAF_EXPELLED -> "leaf " + event.leaf() + " is put out by the new configuration";
        };
    }

    private static String words(Failure failure) {
        return failure.text() + ", says " + failure.reporter();
    }

    private static String silence(IpAddress leaf) {
        return "no answer; there may be no route to the ingress or back to " + leaf
                + ", or it lacks rsvp.drafts or the key";
    }
}
