package io.espalier.rsvp.engine.restart;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.engine.forwarding.LabelSpace;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.neighbor.Inbound;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.tree.Upstream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which label each upstream has, written down for the next control process and read from the last. */
final class Bindings {
    private static final String PREFIX = "label/";

    private final Node node;
    private final LabelSpace labels;
    private final Map<Upstream, Integer> written = new HashMap<>();
    private final Map<LspId.Kin, List<Binding>> inherited = new HashMap<>();
    private final Set<Integer> inheritedLabels = new HashSet<>();
    private final Map<Reminder, Integer> reminders = new HashMap<>();

    private record Reminder(LspId.Kin lsp, IpAddress sender, IpAddress hop) {}

    Bindings(Node node, LabelSpace labels) {
        this.node = node;
        this.labels = labels;
        for (String key : node.notes().inheritedKeys()) {
            Binding binding = key.startsWith(PREFIX) ? node.notes().read(key, Binding::of) : null;
            if (binding != null && labels.isUnclaimed(binding.label())) {
                inherited
                        .computeIfAbsent(binding.lsp().kin(), kin -> new ArrayList<>(1))
                        .add(binding);
                inheritedLabels.add(binding.label());
            }
        }
    }

    List<Binding> ofKin(LspId id) {
        return inherited.getOrDefault(id.kin(), List.of());
    }

    Stream<Binding> all() {
        return inherited.values().stream().flatMap(List::stream);
    }

    /** A RECOVERY_LABEL counts only for a label that no note gives to anyone. */
    void reminded(LspId id, IpAddress hop, int label) {
        if (labels.isUnclaimed(label)
                && !inheritedLabels.contains(label)
                && reminders.size() < node.options().maxSubLsps()) {
            reminders.put(new Reminder(id.kin(), id.sender(), hop), label);
        }
    }

    /** The label that an upstream had before the restart, if it had one. */
    @Nullable
    Integer former(Upstream upstream) {
        Inbound from = upstream.adjacency();
        if (from == null) {
            return null;
        }
        LspId id = upstream.lsp().id();
        IpAddress hop = from.neighbor().address();
        Integer reminded = reminders.get(new Reminder(id.kin(), id.sender(), hop));
        return reminded != null
                ? reminded
                : ofKin(id).stream()
                        .filter(binding ->
                                binding.lsp().equals(id) && binding.hop().equals(hop))
                        .map(Binding::label)
                        .findFirst()
                        .orElse(null);
    }

    void write(Upstream upstream, int label) {
        written.put(upstream, label);
        node.notes().write(PREFIX + label, Binding.of(upstream, label).toNote());
    }

    void erase(Upstream upstream) {
        Integer label = written.remove(upstream);
        if (label != null) {
            node.notes().erase(PREFIX + label);
        }
    }

    void settle() {
        inherited.clear();
        inheritedLabels.clear();
        reminders.clear();
    }
}
