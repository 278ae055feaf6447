package io.espalier.igmp;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpAddress;
import io.espalier.igmp.Message.Entry;
import io.espalier.igmp.Message.Kind;
import io.espalier.igmp.Message.Query;
import io.espalier.igmp.Message.Report;
import io.espalier.rsvp.engine.time.Timers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sources go by letters: {@code "ab"} is two of them. A filter is {@code +ab} for only those, or {@code -ab}. */
class QuerierTest implements Querier.Listener {
    private static final IpAddress OWN = IpAddress.parse("192.0.2.5");
    private static final IpAddress HOST = IpAddress.parse("192.0.2.9");
    private static final IpAddress GROUP = IpAddress.parse("232.1.1.1");
    private static final IpAddress NONE = IpAddress.parse("0.0.0.0");

    private final Timers timers = new Timers(0);
    private final Quota quota = Quota.forRouter().forInterface();
    private final Querier.Attachment own = new Querier.Attachment(OWN, 1500, QuerierSettings.DEFAULT);
    private final Querier querier = new Querier(own, timers, quota, this);
    private final List<Query> queries = new ArrayList<>();
    private final Map<IpAddress, Filter> filters = new HashMap<>();
    private int overflows;

    @BeforeEach
    void start() {
        querier.start(own);
        pass(10);
        assertThat(queries).hasSize(3).allMatch(query -> query.responseTime().toSeconds() == 1);
        queries.clear();
    }

    /** The tables of RFC 3376 §6.4, from INCLUDE(ab), or from EXCLUDE with ab requested and cd excluded. */
    @ParameterizedTest(name = "{0} with {1} {2}")
    @CsvSource({
        "include, IS_INCLUDE, be,  +abe, '',   +abe, +be",
        "include, IS_EXCLUDE, be,  -e,   '',   -e,   -be",
        "include, ALLOW,      be,  +abe, '',   +abe, +be",
        "include, BLOCK,      be,  +ab,  b,    +a,   +",
        "include, TO_EXCLUDE, be,  -e,   b,    -be,  -be",
        "include, TO_INCLUDE, be,  +abe, a,    +be,  +be",
        "exclude, IS_INCLUDE, bde, -c,   '',   -c,   +bde",
        "exclude, IS_EXCLUDE, bde, -d,   '',   -d,   -bd",
        "exclude, ALLOW,      bde, -c,   '',   -c,   +bde",
        "exclude, BLOCK,      bde, -cd,  be,   -bcde, +",
        "exclude, TO_EXCLUDE, bde, -d,   be,   -bde, -bde",
        "exclude, TO_INCLUDE, bde, -c,   * a,  +bde, +bde"
    })
    void aRecordChangesTheStateAsTheTablesSay(
            String mode, Kind kind, String sources, String atOnce, String asked, String unanswered, String later) {
        if (mode.equals("exclude")) {
            report(Kind.IS_EXCLUDE, "cd");
        }
        report(Kind.ALLOW, "ab");
        pass(100);

        report(kind, sources);
        assertThat(filter()).isEqualTo(atOnce);
        assertThat(asked()).isEqualTo(asked);
        pass(1.9);
        assertThat(filter()).isEqualTo(atOnce);
        assertThat(asked()).isEqualTo(asked);
        pass(0.2);
        assertThat(filter()).isEqualTo(unanswered);
        pass(200);
        assertThat(filter()).isEqualTo(later);
        pass(60);
        assertThat(querier.groups()).isEmpty();
    }

    @Test
    void aListenerThatAnswersKeepsTheGroupWhenAnotherLeaves() {
        report(Kind.TO_EXCLUDE, "");
        report(Kind.TO_INCLUDE, "");
        report(Kind.IS_EXCLUDE, "");
        pass(5);
        assertThat(queries).extracting(Query::suppress).containsExactly(false, true);
        assertThat(filter()).isEqualTo("-");
    }

    @Test
    void whileAnOlderHostListensNoSourceIsShutOut() {
        receive(Version.V2, Kind.IS_EXCLUDE, GROUP, List.of());
        report(Kind.TO_EXCLUDE, "a");
        report(Kind.BLOCK, "b");
        pass(5);
        assertThat(filter()).isEqualTo("-");

        receive(Version.V2, Kind.TO_INCLUDE, GROUP, List.of());
        pass(2);
        assertThat(filter()).isEqualTo("+");
    }

    @Test
    void whileTheOldestKindOfHostListensALeaveIsIgnored() {
        receive(Version.V1, Kind.IS_EXCLUDE, GROUP, List.of());
        receive(Version.V2, Kind.TO_INCLUDE, GROUP, List.of());
        pass(5);
        assertThat(filter()).isEqualTo("-");
    }

    @Test
    void aRouterWithALowerAddressQueriesUntilItFallsSilent() {
        overhear("192.0.2.6", NONE);
        overhear("0.0.0.0", NONE);
        assertThat(querier.elected()).isEqualTo(OWN);

        overhear("192.0.2.4", NONE);
        report(Kind.TO_EXCLUDE, "");
        report(Kind.TO_INCLUDE, "");
        pass(10);
        assertThat(filter()).isEqualTo("-");
        overhear("192.0.2.4", GROUP);
        pass(2);
        assertThat(filter()).isEqualTo("+");

        pass(122);
        assertThat(queries).isEmpty();
        pass(2);
        assertThat(queries).extracting(Query::interval).containsExactly(Duration.ofSeconds(125));
    }

    @Test
    void groupsOfTheLinkItselfAreNotRecorded() {
        receive(Version.V3, Kind.TO_EXCLUDE, IpAddress.parse("224.0.0.251"), List.of());
        assertThat(filters).isEmpty();
    }

    @Test
    void atTheLimitNewGroupsAreCountedAndKnownOnesAreStillRefreshed() {
        report(Kind.IS_EXCLUDE, "");
        IntStream.range(0, Quota.FOR_INTERFACE + 9)
                .forEach(number ->
                        receive(Version.V3, Kind.IS_EXCLUDE, IpAddress.ipv4(0xEF00_0000 + number), List.of()));
        assertThat(filters).hasSize(Quota.FOR_INTERFACE);
        assertThat(overflows).isEqualTo(10);
        pass(200);
        report(Kind.IS_EXCLUDE, "");
        pass(200);
        assertThat(filters).containsOnlyKeys(GROUP);
    }

    @Test
    void aGroupHasALimitedNumberOfSourcesAndIsQueriedWithinTheMtu() {
        receive(
                Version.V3,
                Kind.ALLOW,
                GROUP,
                IntStream.range(1, 601).mapToObj(IpAddress::ipv4).toList());
        assertThat(overflows).isEqualTo(600 - Quota.SOURCES_OF_GROUP);
        report(Kind.TO_INCLUDE, "");
        assertThat(queries).extracting(query -> Frames.of(query, 1).length).containsExactly(1514, 634);
    }

    @Test
    void whateverHostsSayAllStateGoesOnceTheyAreSilent() {
        SplittableRandom random = new SplittableRandom(1);
        for (int step = 0; step < 20_000; step++) {
            Version version = random.nextInt(200) == 0 ? Version.values()[random.nextInt(2)] : Version.V3;
            receive(
                    version,
                    Kind.values()[random.nextInt(6)],
                    IpAddress.ipv4(0xE801_0100 + random.nextInt(4)),
                    random.ints(random.nextInt(4), 1, 6)
                            .mapToObj(IpAddress::ipv4)
                            .toList());
            pass(random.nextInt(10) == 0 ? random.nextInt(150) : random.nextDouble());
        }
        pass(261);
        assertThat(filters).isEmpty();
        querier.stop();
        assertThat(timers.nextDueNs()).isEqualTo(Long.MAX_VALUE);
        assertThat(IntStream.range(0, 10_000).filter(place -> quota.take())).hasSize(Quota.FOR_INTERFACE);
    }

    @Override
    public void send(Query query) {
        queries.add(query);
    }

    @Override
    public void changed(IpAddress group, Filter before, Filter after) {
        Filter known = after.wantsAny() ? filters.put(group, after) : filters.remove(group);
        assertThat(before).isEqualTo(known == null ? Filter.NOTHING : known).isNotEqualTo(after);
    }

    @Override
    public void overflowed() {
        overflows++;
    }

    private void report(Kind kind, String sources) {
        receive(
                Version.V3,
                kind,
                GROUP,
                sources.chars().mapToObj(IpAddress::ipv4).toList());
    }

    private void receive(Version version, Kind kind, IpAddress group, List<IpAddress> sources) {
        querier.receive(new Report(HOST, version, List.of(new Entry(kind, group, sources))));
        pass(0);
    }

    private void overhear(String from, IpAddress group) {
        querier.receive(new Query(
                IpAddress.parse(from),
                Version.V3,
                group,
                List.of(),
                Duration.ofSeconds(1),
                false,
                2,
                Duration.ofSeconds(60)));
    }

    private void pass(double seconds) {
        long endNs = timers.nowNs() + (long) (seconds * 1e9);
        while (timers.nextDueNs() <= endNs) {
            timers.advanceTo(timers.nextDueNs());
            timers.expireDue(1);
        }
        timers.advanceTo(endNs);
    }

    private String filter() {
        Filter filter = filters.getOrDefault(GROUP, Filter.NOTHING);
        return (filter.excludes() ? "-" : "+") + letters(filter.sources());
    }

    /** The queries for the group since the last call, with a star for the group as a whole. */
    private String asked() {
        String asked = queries.stream()
                .filter(query -> query.group().equals(GROUP))
                .map(query -> query.sources().isEmpty() ? "*" : letters(query.sources()))
                .collect(Collectors.joining(" "));
        queries.clear();
        return asked;
    }

    private static String letters(Collection<IpAddress> sources) {
        return sources.stream()
                .map(source -> Character.toString((int) source.low()))
                .sorted()
                .collect(Collectors.joining());
    }
}
