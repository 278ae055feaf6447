package io.espalier.benchmarks.traffic.trial;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Why a trial fails. Where there are several reasons, the first here says most. */
public enum Fault {
    DAMAGED(branch -> branch.damaged() > 0),
    DUPLICATED(branch -> branch.duplicated() > 0),
    REORDERED(branch -> branch.reordered() > 0),

    /** The generator's own receive queue overflowed, so the loss may not be the router's. */
    MISSED(branch -> branch.lost() > 0 && branch.missed() > 0),

    LOST(branch -> branch.lost() > 0),

    /** The frames did not all leave in time: the generator is too slow, or its port pushed back. */
    UNSENT(branch -> false);

    @SuppressWarnings("ImmutableEnumChecker") // The lambdas hold no state.
    private final Predicate<Branch> shown;

    Fault(Predicate<Branch> shown) {
        this.shown = shown;
    }

    static List<Fault> of(List<Branch> branches, boolean allSent) {
        return Stream.of(values())
                .filter(fault -> fault == UNSENT ? !allSent : branches.stream().anyMatch(fault.shown))
                .toList();
    }

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
