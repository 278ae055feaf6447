package io.espalier.computation;

import io.espalier.address.IpAddress;
import io.espalier.config.RouterConfig;
import io.espalier.config.TeConfig;
import io.espalier.config.yaml.BadInputException;
import io.espalier.frr.Frr;
import io.espalier.frr.LinkParameters;
import io.espalier.te.database.TeDatabase;
import io.espalier.te.database.TeNode;
import io.espalier.topology.TopologyFile;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Keeps the TE database in step with its source, on a thread of its own. While the source fails, the last one stays. */
public final class Feed implements AutoCloseable {
    /** A large database is read seldom enough to take no more than one part in so many of the time. */
    private static final int REST_FACTOR = 10;

    /**
     * @param database null until the source has first been read
     * @param problem why the database is out of date, if it is
     */
    record State(@Nullable TeDatabase database, @Nullable String problem) {}

    private final TeConfig config;
    private final Path directory;
    private final IpAddress routerId;
    private final Thread thread = new Thread(this::run, "te-feed");
    private volatile State state = new State(null, null);
    private volatile @Nullable List<LinkParameters> ownLinks;
    private List<Object> fileVersion = List.of();

    /** @param directory where a relative path starts from */
    Feed(TeConfig config, Path directory, IpAddress routerId) {
        this.config = config;
        this.directory = directory;
        this.routerId = routerId;
        thread.setDaemon(true);
        thread.start();
    }

    /** Reads the topology file that a configuration names, if it names one, and complains as its reader does. */
    public static void check(RouterConfig router) {
        if (router.te().map(TeConfig::source).orElse(null) instanceof TeConfig.FromFile source) {
            read(source, router.routerId());
        }
    }

    /** The same object for as long as nothing has changed. */
    State state() {
        return state;
    }

    void advertise(List<LinkParameters> links) {
        ownLinks = links;
    }

    boolean serves(TeConfig other, IpAddress otherRouterId) {
        return config.source().equals(other.source())
                && config.damping().equals(other.damping())
                && routerId.equals(otherRouterId);
    }

    @Override
    public void close() {
        thread.interrupt();
    }

    private void run() {
        if (config.source() instanceof TeConfig.FromFrr source) {
            try (Frr frr = new Frr(source.igp(), directory.resolve(source.sockets()), routerId)) {
                repeat(() -> follow(frr));
            } catch (IOException e) {
                publish(null, "FRR: " + e.getMessage());
            }
        } else {
            repeat(() -> follow((TeConfig.FromFile) config.source()));
        }
    }

    private void repeat(Runnable step) {
        try {
            while (!Thread.currentThread().isInterrupted()) {
                long startNs = System.nanoTime();
                try {
                    step.run();
                } catch (RuntimeException e) {
                    publish(null, e instanceof BadInputException ? e.getMessage() : "internal error: " + e);
                }
                long restNs =
                        Math.min(REST_FACTOR * (System.nanoTime() - startNs), TimeUnit.SECONDS.toNanos(REST_FACTOR));
                TimeUnit.NANOSECONDS.sleep(Math.max(config.damping().toNanos(), restNs));
            }
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
    }

    private void follow(Frr frr) {
        TeDatabase database = null;
        String problem = null;
        try {
            database = frr.read();
            if (database.ownerOf(routerId)
                    .map(TeNode::name)
                    .map(database::linksFrom)
                    .orElse(List.of())
                    .isEmpty()) {
                // A daemon that has just started knows nothing yet, and that is no reason to move a tree.
                database = null;
                problem = "FRR has no TE link from " + routerId
                        + " yet; see to 'mpls-te on' and 'mpls-te router-address'";
            }
        } catch (IOException e) {
            problem = "FRR cannot be read: " + e.getMessage();
        }
        try {
            List<LinkParameters> links = ownLinks;
            if (links != null) {
                frr.advertise(links, System.nanoTime());
            }
        } catch (IOException e) {
            problem = problem != null ? problem : "FRR cannot be updated: " + e.getMessage();
        }
        publish(database, problem);
    }

    private void follow(TeConfig.FromFile source) {
        File file = source.file().toFile();
        List<Object> version = List.of(file.lastModified(), file.length(), file.canRead());
        if (!version.equals(fileVersion)) {
            fileVersion = version;
            publish(read(source, routerId), null);
        }
    }

    private void publish(@Nullable TeDatabase database, @Nullable String problem) {
        boolean same = database == null || database.equals(state.database());
        if (!same || !Objects.equals(problem, state.problem())) {
            state = new State(same ? state.database() : database, problem);
        }
    }

    private static TeDatabase read(TeConfig.FromFile source, IpAddress routerId) {
        TeDatabase database = TopologyFile.read(source.file(), source.metric()).database();
        if (database.ownerOf(routerId).isEmpty()) {
            throw new BadInputException(
                    source.file() + ": no node has the router-id " + routerId + ", which is this router's");
        }
        return database;
    }
}
