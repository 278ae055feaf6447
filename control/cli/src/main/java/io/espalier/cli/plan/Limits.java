package io.espalier.cli.plan;

import static io.espalier.text.PlainText.quoted;

import io.espalier.config.Units;
import io.espalier.config.yaml.BadInputException;
import io.espalier.te.database.LinkId;
import io.espalier.te.database.TeLink;
import io.espalier.te.tree.Affinities;
import io.espalier.te.tree.TreeRequest;
import io.espalier.topology.Numbers;
import io.espalier.topology.TopologyFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The constraints, as options. */
final class Limits {
    @Option(names = "--bandwidth", paramLabel = "RATE", description = "What each link must have, such as 20M.")
    private String bandwidth = "0";

    @Option(
            names = "--exclude-any",
            paramLabel = "GROUPS",
            description = "A link may be in none of these groups, such as 0,5.")
    private @Nullable String excludeAny;

    @Option(names = "--include-any", paramLabel = "GROUPS", description = "A link must be in one of these groups.")
    private @Nullable String includeAny;

    @Option(names = "--include-all", paramLabel = "GROUPS", description = "A link must be in all of these groups.")
    private @Nullable String includeAll;

    @Option(names = "--hop-limit", paramLabel = "N", description = "The most links between the root and a leaf.")
    private @Nullable Integer hopLimit;

    @Option(names = "--exclude-routers", paramLabel = "A,B", description = "Routers to keep clear of.")
    private List<String> excludedRouters = new ArrayList<>();

    @Option(
            names = "--exclude-link",
            paramLabel = "A,B",
            description = "Keep clear of the links between two routers. May be repeated.")
    private List<String> excludedLinks = new ArrayList<>();

    @Option(names = "--cannot-branch", paramLabel = "A,B", description = "Routers that cannot make a second copy.")
    private List<String> unbranching = new ArrayList<>();

    /** The value as the parser reads it. The message of its {@link IllegalArgumentException} becomes the cause. */
    static <T> T option(String name, String value, Function<String, T> parser) {
        try {
            return parser.apply(value);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(name + ": " + e.getMessage());
        }
    }

    static List<String> routers(String name, List<String> lists, TopologyFile file) {
        return lists.stream()
                .flatMap(list -> option(name, list, file.names()::findAll).stream())
                .toList();
    }

    TreeRequest applyTo(TreeRequest request, TopologyFile file) {
        if (hopLimit != null) {
            if (hopLimit < 1) {
                throw new BadInputException("--hop-limit: must be at least 1");
            }
            request.hopLimit(hopLimit);
        }
        return request.bandwidth(option("--bandwidth", bandwidth, Units::rate), TeLink.PRIORITIES - 1)
                .affinities(new Affinities(
                        groups("--exclude-any", excludeAny),
                        groups("--include-any", includeAny),
                        groups("--include-all", includeAll)))
                .excludeRouters(routers("--exclude-routers", excludedRouters, file))
                .excludeLinks(excludedLinks.stream()
                        .flatMap(ends -> option("--exclude-link", ends, text -> links(text, file)).stream())
                        .toList())
                .unbranching(routers("--cannot-branch", unbranching, file));
    }

    private static int groups(String name, @Nullable String value) {
        return value == null ? 0 : option(name, value.strip(), Numbers::groups);
    }

    private static List<LinkId> links(String text, TopologyFile file) {
        Set<String> ends = Set.copyOf(file.names().findAll(text));
        List<LinkId> links = ends.stream()
                .flatMap(end -> file.database().linksFrom(end).stream())
                .filter(link -> ends.contains(link.to()))
                .map(TeLink::id)
                .toList();
        if (ends.size() != 2 || links.isEmpty()) {
            throw new IllegalArgumentException(
                    "expected two routers with a link between them, but found " + quoted(text));
        }
        return links;
    }
}
