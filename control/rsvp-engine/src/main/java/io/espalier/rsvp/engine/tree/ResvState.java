package io.espalier.rsvp.engine.tree;

import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.neighbor.HeardState;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.LspEvent;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One flow of one Resv message from a next hop. It ends with the last leaf that it answers for. */
public final class ResvState extends HeardState {
    private final OutPath outPath;
    private final List<SubLsp> subLsps = new ArrayList<>(1);
    private int label;
    private int pathMtu;
    private boolean presumed;
    private List<RsvpObject> others = List.of();

    public ResvState(OutPath outPath, Neighbor from, int label) {
        super(from);
        this.outPath = outPath;
        this.label = label;
        outPath.resvs().add(this);
        outPath.branch().countLabel(label, 1);
    }

    public OutPath outPath() {
        return outPath;
    }

    public List<SubLsp> subLsps() {
        return subLsps;
    }

    public int label() {
        return label;
    }

    /** The largest packet that reaches all its leaves, as its flowspec says. */
    public int pathMtu() {
        return pathMtu;
    }

    /** What the core of the engine does not read. */
    public List<RsvpObject> others() {
        return others;
    }

    public <T extends RsvpObject> @Nullable T find(Class<T> kind) {
        return Parts.find(others, kind);
    }

    /** Whether it stands for a Resv that a merge point has yet to send. */
    public boolean isPresumed() {
        return presumed;
    }

    public void setPresumed(boolean value) {
        if (presumed != value) {
            presumed = value;
            outPath.path().touch();
        }
    }

    public void setLabel(int newLabel) {
        outPath.branch().countLabel(newLabel, 1);
        outPath.branch().countLabel(label, -1);
        label = newLabel;
    }

    public void describe(int newPathMtu, List<RsvpObject> newOthers) {
        if (pathMtu != newPathMtu || !others.equals(newOthers)) {
            pathMtu = newPathMtu;
            others = newOthers;
            outPath.path().touch();
        }
    }

    @Override
    protected void timedOut() {
        Lsp lsp = outPath.path().lsp();
        lsp.node().count(Counter.RESV_TIMEOUTS);
        lsp.report(LspEvent.Kind.TIMED_OUT, null, null);
        List.copyOf(subLsps).forEach(subLsp -> subLsp.reserve(null, null));
    }

    void add(SubLsp subLsp) {
        subLsps.add(subLsp);
    }

    void remove(SubLsp subLsp) {
        subLsps.remove(subLsp);
        if (subLsps.isEmpty()) {
            end();
            outPath.resvs().remove(this);
            outPath.branch().countLabel(label, -1);
        }
    }
}
