package io.espalier.rsvp.engine.forwarding;

import io.espalier.rsvp.codec.object.Label;
import io.espalier.rsvp.engine.host.ForwardingEntry;
import io.espalier.rsvp.engine.host.Inheritance;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.status.TreeId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The part of an entry from before a restart that signalling has not yet accounted for. It stays in the table beside
 * what has been derived, so that the branches which are slower to recover lose nothing.
 */
final class Legacy {
    /** The other leaves behind a next hop may be recovered a little later than the first. */
    private static final int TICKS_UNTIL_FORGOTTEN = 3;

    /** How long a new copy waits for the old ones to be accounted for, once neighbours have told what they know. */
    private static final int TICKS_UNTIL_GIVEN_UP = 2;

    private final List<Copy> copies;
    private final Map<Copy, Integer> ticksSinceSuperseded = new HashMap<>();
    private final Set<Copy> primaries = new HashSet<>();
    private final Set<Copy> known = new HashSet<>();
    private boolean deliver;
    private boolean unmixed;
    private int ticksSinceGathered;
    /** An entry that dropped its packets, as at a re-merge, does so until the entry that fed in its place is known. */
    private boolean muted;

    private @Nullable TreeId tree;

    Legacy(Inheritance.Entry entry) {
        copies = new ArrayList<>(entry.copies());
        for (Copy copy : copies) {
            primaries.add(copy.withBackup(List.of()));
            known.addAll(copy.backup());
        }
        known.addAll(primaries);
        deliver = entry.deliver();
        muted = copies.isEmpty() && !deliver;
    }

    /** Whether signalling has come to this entry at all. */
    boolean isClaimed() {
        return tree != null;
    }

    void abandon() {
        copies.clear();
    }

    /** From now on a copy that the entry did not have is never sent beside one that is unaccounted for. */
    void forbidMixing() {
        unmixed = true;
    }

    /** Forgets the copies that have long had a successor, and tells whether the entry may be another now. */
    boolean tick(boolean gathered) {
        boolean unmuted = muted && gathered;
        muted &= !gathered;
        boolean givenUp = gathered && ++ticksSinceGathered == TICKS_UNTIL_GIVEN_UP;
        ticksSinceSuperseded.replaceAll((copy, ticks) -> ticks + 1);
        return copies.removeIf(copy -> ticksSinceSuperseded.getOrDefault(copy, 0) >= TICKS_UNTIL_FORGOTTEN)
                || unmuted
                || givenUp;
    }

    /** What the table should hold, given what has been derived. */
    @Nullable
    ForwardingEntry around(@Nullable ForwardingEntry derived) {
        if (derived == null) {
            return tree == null || (copies.isEmpty() && !deliver) ? null : new ForwardingEntry(tree, copies, deliver);
        }
        tree = derived.tree();
        if (muted || (derived.copies().isEmpty() && !derived.deliver())) {
            copies.clear();
            deliver = false;
            return new ForwardingEntry(tree, List.of(), false);
        }
        deliver &= !derived.deliver();
        List<Copy> all = new ArrayList<>(derived.copies());
        List<Copy> kept = unaccounted(all);
        if (unmixed && !kept.isEmpty() && all.stream().anyMatch(this::isNew)) {
            if (ticksSinceGathered >= TICKS_UNTIL_GIVEN_UP) {
                copies.clear();
            }
            copies.removeIf(ticksSinceSuperseded::containsKey);
            kept = unaccounted(all);
            if (!kept.isEmpty()) {
                all.removeIf(this::isNew);
            }
        }
        all.addAll(kept);
        return new ForwardingEntry(tree, all, deliver || derived.deliver());
    }

    private List<Copy> unaccounted(List<Copy> derived) {
        List<Copy> kept = new ArrayList<>();
        for (Copy old : copies) {
            if (derived.stream().anyMatch(copy -> replaces(copy, old))) {
                ticksSinceSuperseded.putIfAbsent(old, 0);
                continue;
            }
            // Some of its backups may be in use already, and the rest not yet.
            List<Copy> spare = old.backup().stream()
                    .filter(backup -> derived.stream()
                            .noneMatch(copy -> innermost(copy) == innermost(backup) && replaces(copy, backup)))
                    .toList();
            kept.addAll(spare.size() == old.backup().size() ? List.of(old) : spare);
            if (spare.isEmpty() && !old.backup().isEmpty()) {
                ticksSinceSuperseded.putIfAbsent(old, 0);
            }
        }
        return kept;
    }

    private boolean isNew(Copy copy) {
        return known.stream()
                .noneMatch(
                        old -> replaces(copy, old) && (innermost(copy) == innermost(old) || primaries.contains(old)));
    }

    /**
     * Whether two copies are for the same label of the same router, perhaps through different tunnels; or the next hop has
     * given a new label for the old.
     */
    private boolean replaces(Copy copy, Copy old) {
        boolean tunnelled = copy.labels().size() > 1 || old.labels().size() > 1;
        boolean sameNextHop = copy.interfaceName().equals(old.interfaceName())
                && copy.nextHop().equals(old.nextHop());
        boolean realLabels = Math.min(innermost(copy), innermost(old)) >= Label.FIRST_UNRESERVED;
        if (innermost(copy) == innermost(old)) {
            return sameNextHop || (tunnelled && realLabels);
        }
        return sameNextHop && realLabels && !tunnelled && !known.contains(copy.withBackup(List.of()));
    }

    private static int innermost(Copy copy) {
        return copy.labels().isEmpty()
                ? Label.IMPLICIT_NULL
                : copy.labels().get(copy.labels().size() - 1);
    }
}
