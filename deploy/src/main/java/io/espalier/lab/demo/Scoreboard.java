package io.espalier.lab.demo;

import io.espalier.cli.Table;
import io.espalier.lab.probe.Tally;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Stream;

/** What was seen of the flow at several places, and whether each got every datagram once. */
final class Scoreboard {
    private final Table table;
    private boolean flawless = true;

    Scoreboard(String heading) {
        table = new Table(heading, ">First", ">Last", ">Datagrams", ">Lost", ">Doubled");
    }

    /** @param owed the number up to which this place was on the tree */
    void add(String place, Tally tally, int owed) {
        int lost = tally.lostUpTo(owed);
        flawless &= tally.count() > 0 && lost == 0 && tally.doubled() == 0;
        List<String> row = Stream.of(place, tally.first(), tally.last(), tally.count(), lost, tally.doubled())
                .map(String::valueOf)
                .toList();
        table.add(row);
    }

    boolean isFlawless() {
        return flawless;
    }

    void print(PrintWriter out) {
        out.println();
        table.print(out);
    }
}
