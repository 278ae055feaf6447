package io.espalier.frr;

import io.espalier.address.IpAddress;
import io.espalier.config.TeConfig;
import io.espalier.te.database.TeDatabase;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The FRR beside this router. It reads the IGP's own database, and not FRR's digest of it for TE: in FRR 8.4 that one
 * loses a router's other links when one is withdrawn, and lacks the LANs of IS-IS.
 */
public final class Frr implements AutoCloseable {
    private static final long FIRST_REMINDER_NS = Duration.ofSeconds(10).toNanos();
    private static final long SLOWEST_REMINDER_NS = Duration.ofMinutes(2).toNanos();

    private record Absence(long sinceNs, long remindAfterNs) {}

    private final TeConfig.Igp protocol;
    private final IpAddress routerId;
    private final Vty igp;
    private final Vty zebra;
    private final Map<String, LinkParameters> sent = new HashMap<>();
    private final Map<String, Absence> absences = new HashMap<>();
    private Set<IpAddress> advertised = Set.of();

    public Frr(TeConfig.Igp protocol, Path sockets, IpAddress routerId) {
        this.protocol = protocol;
        this.routerId = routerId;
        igp = new Vty(sockets.resolve(protocol == TeConfig.Igp.OSPF ? "ospfd.vty" : "isisd.vty"));
        zebra = new Vty(sockets.resolve("zebra.vty"));
    }

    public TeDatabase read() throws IOException {
        Flooded flooded;
        if (protocol == TeConfig.Igp.OSPF) {
            StringBuilder text = new StringBuilder();
            for (String command : OspfListing.COMMANDS) {
                text.append(igp.run(command));
            }
            flooded = OspfListing.read(text.toString());
        } else {
            flooded = IsisListing.read(igp.run(IsisListing.LSPS), igp.run(IsisListing.ROUTERS));
        }
        advertised = flooded.advertisedBy(routerId);
        return flooded.seenFrom(routerId);
    }

    /** Sends what has changed, or everything if zebra has restarted. An interface that is not listed is withdrawn. */
    public void advertise(List<LinkParameters> links, long nowNs) throws IOException {
        if (!zebra.isOpen()) {
            sent.clear();
        }
        // Only a command shows that the daemon is still the one that was told.
        zebra.run("end");
        Set<String> names = links.stream().map(LinkParameters::interfaceName).collect(Collectors.toSet());
        for (String gone : List.copyOf(sent.keySet())) {
            if (!names.contains(gone)) {
                withdraw(gone);
            }
        }
        for (LinkParameters link : links) {
            LinkParameters before = sent.get(link.interfaceName());
            boolean lostMetric = before != null && before.metric() != null && link.metric() == null;
            if (isOverdue(link, nowNs) || lostMetric) {
                withdraw(link.interfaceName());
            }
            if (!link.equals(sent.get(link.interfaceName()))) {
                send(link);
            }
        }
    }

    @Override
    public void close() throws IOException {
        igp.close();
        zebra.close();
    }

    /** FRR's IS-IS overlooks parameters that were set while its circuit was down, until they are set afresh. */
    private boolean isOverdue(LinkParameters link, long nowNs) {
        String name = link.interfaceName();
        if (!Collections.disjoint(link.addresses(), advertised) || !igp.isOpen()) {
            absences.remove(name);
            return false;
        }
        Absence absence = absences.computeIfAbsent(name, unused -> new Absence(nowNs, FIRST_REMINDER_NS));
        if (nowNs - absence.sinceNs() < absence.remindAfterNs()) {
            return false;
        }
        absences.put(name, new Absence(nowNs, Math.min(SLOWEST_REMINDER_NS, 2 * absence.remindAfterNs())));
        return true;
    }

    private void send(LinkParameters link) throws IOException {
        LinkParameters before = sent.get(link.interfaceName());
        List<String> lines = link.lines();
        enter(link.interfaceName());
        if (before == null || before.reservable() != link.reservable()) {
            // No rate may exceed this one. FRR refuses to lower it below the others, and then it is high enough.
            zebra.run("enable");
            zebra.attempt("max-bw " + LinkParameters.bytes(link.reservable()));
        } else {
            lines.removeAll(before.lines());
        }
        for (String line : lines) {
            zebra.run(line);
        }
        zebra.run("end");
        sent.put(link.interfaceName(), link);
    }

    private void withdraw(String interfaceName) throws IOException {
        enter(interfaceName);
        zebra.run("no enable");
        zebra.run("end");
        sent.remove(interfaceName);
    }

    private void enter(String interfaceName) throws IOException {
        zebra.run("configure terminal");
        zebra.run("interface " + interfaceName);
        zebra.run("link-params");
    }
}
