package io.espalier.topology;

import static io.espalier.text.PlainText.quoted;

import io.espalier.config.yaml.Place;
import io.espalier.config.yaml.SourceText;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads SteinLib's STP format, and PACE's, which is part of it. The counts that a file states must be right. */
final class SteinerReader {
    private static final Pattern BLANKS = Pattern.compile("[\\s\\u00A0]+");
    private static final Pattern COUNT = Pattern.compile("[0-9]{1,9}");

    private record Stated(int count, Place place) {}

    private final SourceText source;
    private final Draft draft;
    private final Map<String, Stated> stated = new LinkedHashMap<>();
    private final Map<String, Integer> counted = new HashMap<>();
    private final Deque<String> terminals = new ArrayDeque<>();
    private String section = "";
    private Place place;
    private int nodes;

    SteinerReader(SourceText source, Draft draft) {
        this.source = source;
        this.draft = draft;
        place = new Place(source.name(), 1);
    }

    void read() {
        Iterator<String> lines = source.text().lines().iterator();
        for (int line = 1; lines.hasNext(); line++) {
            place = new Place(source.name(), line);
            String text = lines.next();
            int comment = text.indexOf('#');
            List<String> words = BLANKS.splitAsStream(comment < 0 ? text : text.substring(0, comment))
                    .filter(word -> !word.isEmpty())
                    .toList();
            if (!words.isEmpty()) {
                readLine(words.get(0).toLowerCase(Locale.ROOT), words);
            }
        }
        if (!section.isEmpty()) {
            throw place.error("the file ends inside the section " + quoted(section) + "; is it cut short?");
        }
        stated.forEach((what, claim) -> {
            int found = counted.getOrDefault(what, 0);
            if (found != claim.count()) {
                throw claim.place().error(claim.count() + " " + what + " are announced, but " + found + " follow");
            }
        });
        draft.setTerminals(terminals.stream().distinct().toList());
    }

    private void readLine(String keyword, List<String> words) {
        if (keyword.equals("section")) {
            if (!section.isEmpty()) {
                throw place.error("the section " + quoted(section) + " has no END before this one");
            }
            if (words.size() < 2) {
                throw place.error("a SECTION needs a name");
            }
            section = words.get(1).toLowerCase(Locale.ROOT);
        } else if (keyword.equals("end")) {
            section = "";
        } else if (section.equals("graph")) {
            readInGraph(keyword, words);
        } else if (section.equals("terminals")) {
            readInTerminals(keyword, words);
        } else if (section.isEmpty() && !keyword.equals("33d32945") && !keyword.equals("eof")) {
            throw place.error("expected SECTION or EOF, but found " + quoted(words.get(0)));
        }
    }

    private void readInGraph(String keyword, List<String> words) {
        switch (keyword) {
            case "nodes" -> addNodes(count(words));
            case "edges", "arcs" -> stated.put(keyword, new Stated(count(words), place));
            case "e", "a" -> {
                if (words.size() != 3 && words.size() != 4) {
                    throw place.error("expected '" + words.get(0) + " NODE NODE WEIGHT'");
                }
                Attributes link = new Attributes(place);
                link.put("weight", words.size() == 4 ? words.get(3) : "", place);
                draft.addLink(node(words.get(1)), node(words.get(2)), keyword.equals("a"), link);
                counted.merge(keyword.equals("a") ? "arcs" : "edges", 1, Integer::sum);
            }
            default -> {
                // Collections add lines of their own. A misspelt edge shows in the count.
            }
        }
    }

    private void readInTerminals(String keyword, List<String> words) {
        switch (keyword) {
            case "terminals" -> stated.put(keyword, new Stated(count(words), place));
            case "root" -> terminals.addFirst(node(argument(words)));
            case "t" -> {
                terminals.addLast(node(argument(words)));
                counted.merge("terminals", 1, Integer::sum);
            }
            default -> throw place.error("expected Terminals, Root or T, but found " + quoted(words.get(0)));
        }
    }

    private void addNodes(int count) {
        if (nodes > 0 || count > Draft.MAX_NODES) {
            throw place.error(nodes > 0 ? "a second 'Nodes'" : "more than the limit of " + Draft.MAX_NODES + " nodes");
        }
        nodes = count;
        Attributes none = new Attributes(place);
        IntStream.rangeClosed(1, count).forEach(node -> draft.addNode(Integer.toString(node), none));
    }

    private String node(String word) {
        if (nodes == 0) {
            throw place.error("'Nodes' must come before this line");
        }
        int number = COUNT.matcher(word).matches() ? Integer.parseInt(word) : 0;
        if (number < 1 || number > nodes) {
            throw place.error("expected a node from 1 to " + nodes + ", but found " + quoted(word));
        }
        return Integer.toString(number);
    }

    private int count(List<String> words) {
        if (!COUNT.matcher(argument(words)).matches()) {
            throw place.error(
                    words.get(0) + ": expected a number of up to nine digits, but found " + quoted(words.get(1)));
        }
        return Integer.parseInt(words.get(1));
    }

    private String argument(List<String> words) {
        if (words.size() != 2) {
            throw place.error("expected one number after " + quoted(words.get(0)));
        }
        return words.get(1);
    }
}
