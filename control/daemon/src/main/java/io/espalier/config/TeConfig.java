package io.espalier.config;

import static io.espalier.text.PlainText.quoted;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.config.yaml.YamlMapping;
import io.espalier.config.yaml.YamlValue;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where the TE database comes from, and what is done with it.
 *
 * @param damping the least time between two readings of the source, and between two updates to it
 * @param reoptimizeEvery zero for never
 * @param reoptimizeGain the percentage that the timer must gain to move a tree
 * @param cannotBranch routers, by any of their addresses
 */
public record TeConfig(
        Source source, Duration damping, Duration reoptimizeEvery, int reoptimizeGain, Set<IpAddress> cannotBranch) {
    /** Where the database comes from. */
    public sealed interface Source {}

    /** A topology file, with the attribute that holds the links' metrics if that is not a usual one. */
    public record FromFile(Path file, @Nullable String metric) implements Source {}

    /** FRR, by the directory of its vty sockets. A relative one starts from the router's runtime directory. */
    public record FromFrr(Igp igp, Path sockets) implements Source {}

    /** The protocols whose TE extensions FRR speaks. */
    public enum Igp {
        OSPF,
        ISIS
    }

    private static final Path FRR_SOCKETS = Path.of("/var/run/frr");
    private static final Duration DAMPING = Duration.ofSeconds(1);
    private static final Duration REOPTIMIZE_EVERY = Duration.ofMinutes(10);
    private static final int REOPTIMIZE_GAIN = 5;

    static TeConfig read(YamlValue value) {
        YamlMapping te = value.mapping(
                "igp",
                "frr-sockets",
                "topology",
                "metric-attribute",
                "damping",
                "reoptimize-every",
                "reoptimize-gain",
                "cannot-branch");
        return new TeConfig(
                source(te),
                te.get("damping", RsvpReader::period, DAMPING),
                te.get("reoptimize-every", RsvpReader::periodOrOff, REOPTIMIZE_EVERY),
                te.get("reoptimize-gain", TeConfig::percentage, REOPTIMIZE_GAIN),
                Values.unicasts(te.list("cannot-branch")));
    }

    /** Whether the source can hold routers of this IP version. */
    public boolean covers(IpFamily family) {
        return family == IpFamily.IPV4 || source instanceof FromFile;
    }

    private static Source source(YamlMapping te) {
        boolean live = Values.either(te, "igp", "topology").equals("igp");
        te.optional(live ? "metric-attribute" : "frr-sockets").ifPresent(stray -> {
            throw stray.error("this goes with '" + (live ? "topology" : "igp") + "'");
        });
        if (live) {
            return new FromFrr(
                    te.required("igp").choice(Igp.class),
                    te.get("frr-sockets", path -> path.as(Path::of), FRR_SOCKETS));
        }
        Path file = Values.absolutePath(te.required("topology"));
        return new FromFile(
                file, te.optional("metric-attribute").map(YamlValue::text).orElse(null));
    }

    private static int percentage(YamlValue value) {
        if (!value.text().matches("[0-9]{1,2} ?%?")) {
            throw value.error("expected a whole percentage below 100, such as 5%, but found " + quoted(value.text()));
        }
        return Integer.parseInt(value.text().replaceAll("[ %]", ""));
    }
}
