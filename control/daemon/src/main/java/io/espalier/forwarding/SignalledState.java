package io.espalier.forwarding;

import io.espalier.config.Receive;
import io.espalier.config.RouterConfig;
import io.espalier.config.TunnelConfig;
import io.espalier.rsvp.engine.host.ForwardingChange;
import io.espalier.rsvp.engine.host.ForwardingEntry;
import io.espalier.rsvp.engine.host.ForwardingKey;
import io.espalier.rsvp.engine.host.Inheritance;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.status.TreeId;
import io.espalier.shm.command.Branch;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.Treatment;
import io.espalier.shm.command.TreeKey;
import io.espalier.shm.event.Event;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The engine's entries, joined with what the configuration says of the trees that start and end here. */
final class SignalledState {
    private static final Logger LOG = LoggerFactory.getLogger(SignalledState.class);

    private record Ends(Map<String, Treatment> heads, Map<TreeId, Receive> leaves) {}

    private final CommandQueue queue;
    private final NextHops nextHops;
    private final Forwarding.Listener listener;
    private final Map<ForwardingKey, ForwardingEntry> acknowledged = new HashMap<>();
    private final Queue<ForwardingChange> unanswered = new ArrayDeque<>();
    /** What the last control process installed, for as long as the engine has said nothing of it. */
    private final Map<ForwardingKey, Command.Install> inherited = new HashMap<>();

    private Ends ends = new Ends(Map.of(), Map.of());

    SignalledState(CommandQueue queue, NextHops nextHops, Forwarding.Listener listener) {
        this.queue = queue;
        this.nextHops = nextHops;
        this.listener = listener;
    }

    void program(ForwardingChange change) {
        unanswered.add(change);
        send(change);
    }

    /** Installs again the entries for which the configuration now says something else. */
    void configure(RouterConfig config) {
        Ends before = ends;
        ends = new Ends(
                config.tunnels().stream()
                        .collect(Collectors.toMap(each -> each.tunnel().name(), TunnelConfig::treatment)),
                config.receive());
        latest().forEach((key, entry) -> {
            // The head of a deleted tunnel keeps its treatment for the moment until the engine removes it.
            boolean deleted =
                    key instanceof ForwardingKey.Head head && !ends.heads().containsKey(head.tunnel());
            if (!deleted && !install(key, entry, before).equals(install(key, entry))) {
                reinstall(key, entry);
            }
        });
    }

    /** Takes over the entries that are signalled ones, and describes them for the engine. */
    Map<ForwardingKey, Inheritance.Entry> inherit(List<Command.Install> entries) {
        Map<TreeKey, ForwardingKey> heads = new HashMap<>();
        ends.heads().keySet().forEach(name -> heads.put(TreeKey.head(name), new ForwardingKey.Head(name)));
        Map<ForwardingKey, Inheritance.Entry> described = new HashMap<>();
        for (Command.Install entry : entries) {
            ForwardingKey key = entry.key().isHead()
                    ? heads.get(entry.key())
                    : new ForwardingKey.InLabel((int) entry.key().value());
            if (key != null) {
                inherited.put(key, entry);
                described.put(key, Takeover.describe(key, entry, nextHops));
                // Setting it again saves it from the sweep.
                queue.submit(entry);
            }
        }
        return described;
    }

    void resend() {
        inherited.values().forEach(queue::submit);
        acknowledged.forEach(this::reinstall);
        unanswered.forEach(this::send);
    }

    /** The table as it will be once every change has been made. */
    Map<ForwardingKey, ForwardingEntry> latest() {
        Map<ForwardingKey, ForwardingEntry> latest = new HashMap<>(acknowledged);
        unanswered.forEach(change -> apply(change, latest));
        return latest;
    }

    /** The entries that are in the fast path, or may yet be. */
    Stream<Command.Install> entries() {
        return Stream.concat(
                Stream.concat(
                        inherited.values().stream(),
                        acknowledged.entrySet().stream().map(each -> install(each.getKey(), each.getValue()))),
                unanswered.stream()
                        .flatMap(change -> change instanceof ForwardingChange.Install next
                                ? Stream.of(install(next.key(), next.entry()))
                                : Stream.empty()));
    }

    Command.Install install(ForwardingKey key, ForwardingEntry entry) {
        return install(key, entry, ends);
    }

    private Command.Install install(ForwardingKey key, ForwardingEntry entry, Ends treeEnds) {
        List<Branch> branches = new ArrayList<>();
        entry.copies().forEach(copy -> branches.add(forward(copy)));
        Treatment treatment = key instanceof ForwardingKey.Head head
                ? treeEnds.heads().getOrDefault(head.tunnel(), Treatment.DEFAULT)
                : Treatment.DEFAULT;
        Receive receive = entry.deliver() ? treeEnds.leaves().get(entry.tree()) : null;
        if (receive != null) {
            receive.interfaces().forEach(port -> branches.add(new Branch.Deliver(port)));
            treatment = receive.treatment();
        } else if (entry.deliver() && entry.tree().pointToPoint() && branches.isEmpty()) {
            // RFC 4206: a point-to-point LSP that ends here may carry others.
            branches.add(new Branch.LookUpInner());
        } else if (entry.deliver() && !branches.isEmpty()) {
            treatment = treatment.atBud();
        }
        return new Command.Install(treeKey(key), branches, treatment);
    }

    private Branch.Forward forward(Copy copy) {
        return new Branch.Forward(
                nextHops.neighbour(copy.interfaceName(), copy.nextHop()),
                copy.labels(),
                copy.backup().isEmpty()
                        ? List.of()
                        : copy.backup().stream().map(this::forward).toList());
    }

    private void send(ForwardingChange change) {
        Command command = change instanceof ForwardingChange.Install next
                ? install(next.key(), next.entry())
                : new Command.Remove(treeKey(change.key()));
        queue.submit(command, answer -> {
            unanswered.remove();
            if (answer instanceof Event.Refused) {
                listener.onRefused(change.id());
            } else {
                inherited.remove(change.key());
                apply(change, acknowledged);
                listener.onAcknowledged(change.id());
            }
        });
    }

    private void reinstall(ForwardingKey key, ForwardingEntry entry) {
        queue.submit(install(key, entry), answer -> {
            if (answer instanceof Event.Refused refused) {
                LOG.warn(
                        "the entry for tree {} of {} is not in effect: {}",
                        entry.tree().id(),
                        entry.tree().ingress(),
                        refused.sentence());
            }
        });
    }

    private static void apply(ForwardingChange change, Map<ForwardingKey, ForwardingEntry> table) {
        if (change instanceof ForwardingChange.Install next) {
            table.put(next.key(), next.entry());
        } else {
            table.remove(change.key());
        }
    }

    private static TreeKey treeKey(ForwardingKey key) {
        return key instanceof ForwardingKey.InLabel in
                ? TreeKey.inLabel(in.label())
                : TreeKey.head(((ForwardingKey.Head) key).tunnel());
    }
}
