package io.espalier.rsvp.engine.tree;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.Flowspec;
import io.espalier.rsvp.codec.object.RecoveryLabel;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.engine.message.Echoes;
import io.espalier.rsvp.engine.message.Flow;
import io.espalier.rsvp.engine.message.PathBuilder;
import io.espalier.rsvp.engine.message.Reached;
import io.espalier.rsvp.engine.message.SubGroup;
import io.espalier.rsvp.engine.neighbor.Envelope;
import io.espalier.rsvp.engine.neighbor.Transmission;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One Path message to a next hop. It carries leaves of one incoming Path, and holds the Resv state that answers it. */
public final class OutPath {
    private final PathState path;
    private final Branch branch;
    private final SubGroup group;
    private final List<SubLsp> subLsps = new ArrayList<>(1);
    private final List<ResvState> resvs = new ArrayList<>(1);
    private @Nullable Transmission transmission;
    private boolean tooFullToRecord;

    public OutPath(PathState path, Branch branch, SubGroup group) {
        this.path = path;
        this.branch = branch;
        this.group = group;
        path.outPaths().add(this);
        branch.add(this);
    }

    public PathState path() {
        return path;
    }

    public Branch branch() {
        return branch;
    }

    public SubGroup group() {
        return group;
    }

    /** Whether this router has put its own sub-group fields in place of those that came (RFC 4875 §5.2.3). */
    public boolean isReoriginated() {
        return !group.equals(path.group());
    }

    public List<SubLsp> subLsps() {
        return subLsps;
    }

    /** The leaves that a test accepts, in a list of their own. */
    public List<SubLsp> subLsps(Predicate<IpAddress> wanted) {
        return SubLsp.among(subLsps, subLsp -> wanted.test(subLsp.destination()));
    }

    public List<ResvState> resvs() {
        return resvs;
    }

    /** Names some of its leaves, for a message that goes downstream. */
    public Flow flow(List<SubLsp> some) {
        return new Flow(
                branch.signalledAs(),
                group,
                Flowspec.controlledLoad(path.attributes().tspec().tokenBucket()),
                null,
                some.stream().map(subLsp -> Reached.of(subLsp.destination())).toList());
    }

    /** Notes whether the recorded route had to be left out, and tells whether that is news. */
    public boolean noteTooFullToRecord(boolean now) {
        boolean news = now && !tooFullToRecord;
        tooFullToRecord = now;
        return news;
    }

    public void send(Envelope envelope, RsvpMessage message) {
        if (transmission == null) {
            transmission = branch.neighbor().advertise(envelope, message);
            return;
        }
        for (Extension extension : path.lsp().trees().extensions()) {
            if (extension.revises(this, transmission, envelope, message)) {
                return;
            }
        }
        transmission.update(envelope, message);
    }

    /** Sends the message again as if it were new. */
    public void restate() {
        if (transmission != null) {
            transmission.restate();
        }
    }

    /** Tells a next hop that has restarted which label it gave (RFC 3473 §9.5.3). */
    public void remind(RecoveryLabel label) {
        if (transmission != null) {
            transmission.update(transmission.envelope(), PathBuilder.withRecoveryLabel(transmission.message(), label));
        }
    }

    /** Has the message repeated for as long as a leaf lacks its answer. */
    public void chaseAnswers() {
        Transmission.Awaiting awaiting = Transmission.Awaiting.NOTHING;
        for (SubLsp subLsp : subLsps) {
            ResvState resv = subLsp.resv();
            if (resv == null || resv.isPresumed() || equals(subLsp.nextOutPath())) {
                if (subLsp.error() == null) {
                    awaiting = Transmission.Awaiting.ANSWER;
                    break;
                }
                awaiting = Transmission.Awaiting.RECOVERY;
            }
        }
        if (transmission != null) {
            transmission.await(awaiting);
        }
    }

    /** Sends a PathTear, with any objects that the PathTear which caused it has to pass on. */
    public void tear(List<RsvpObject> passedOn) {
        List.copyOf(subLsps).forEach(subLsp -> subLsp.carryIn(null));
        if (transmission != null) {
            transmission.tear(Echoes.tear(transmission.message(), passedOn));
        }
        path.outPaths().remove(this);
        branch.remove(this);
        if (isReoriginated()) {
            path.lsp().release(group);
        }
    }

    /** Stops the message without a PathTear, and gives it if there was one. */
    public @Nullable Transmission abandon() {
        Transmission sent = transmission;
        transmission = null;
        if (sent != null) {
            sent.cancel();
        }
        return sent;
    }

    void add(SubLsp subLsp) {
        subLsps.add(subLsp);
    }

    void remove(SubLsp subLsp) {
        subLsps.remove(subLsp);
        path.touchDownstream();
    }
}
