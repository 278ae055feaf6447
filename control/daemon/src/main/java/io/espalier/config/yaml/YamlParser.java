package io.espalier.config.yaml;

import static io.espalier.text.PlainText.quoted;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.Parser;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/** Builds {@link YamlValue}s from the library's events, within limits on nesting and on what aliases may expand to. */
final class YamlParser {
    static final int MAX_DEPTH = 32;
    static final int MAX_ALIASED_VALUES = 1_000_000;

    private static final char NO_BREAK_SPACE = 0xA0;
    private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

    private record Anchored(YamlValue value, long size) {}

    private final SourceText source;
    private final Parser events;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private final Map<String, String> keys = new HashMap<>();
    private long values;
    private long aliasedValues;

    YamlParser(SourceText source) {
        this.source = source;
        // One buffer for the whole text: the library copies its buffer each time that a token outgrows it.
        LoadSettings settings = LoadSettings.builder()
                .setBufferSize(source.text().length() + 1)
                .setCodePointLimit(SourceText.MAX_BYTES)
                .build();
        this.events = new ParserImpl(settings, new StreamReader(settings, source.text()));
    }

    YamlValue parse() {
        try {
            return document();
        } catch (MarkedYamlEngineException e) {
            throw syntaxError(e);
        } catch (ReaderException e) {
            String before = source.text().substring(0, Math.max(0, source.text().indexOf(e.getCodePoint())));
            throw new Place(
                            source.name(),
                            1 + (int) before.chars().filter(c -> c == '\n').count())
                    .error(String.format(
                            "character U+%04X is not allowed in YAML; is this a text file?", e.getCodePoint()));
        } catch (YamlEngineException | IllegalArgumentException e) {
            throw new BadInputException(source.name() + ": not valid YAML: " + e.getMessage());
        }
    }

    private YamlValue document() {
        events.next();
        if (events.next().getEventId() == Event.ID.StreamEnd) {
            throw new Place(source.name(), 1).error("the file is empty");
        }
        YamlValue root = value("the file", 0);
        events.next();
        while (events.next().getEventId() != Event.ID.StreamEnd) {
            YamlValue more = value("the file", 0);
            if (!more.isEmpty()) {
                throw more.place().error("a second YAML document starts here; remove the '---' above it");
            }
            events.next();
        }
        return root;
    }

    private YamlValue value(String name, int depth) {
        NodeEvent event = (NodeEvent) events.next();
        Place place = place(event.getStartMark());
        if (depth > MAX_DEPTH) {
            throw place.error("nested deeper than the limit of " + MAX_DEPTH + " levels");
        }
        if (event instanceof AliasEvent alias) {
            return aliased(alias.getAlias().getValue(), place).renamed(name, place);
        }
        long before = values++;
        YamlValue.Content content;
        if (event instanceof ScalarEvent scalar) {
            boolean isNull = scalar.isPlain() && NULLS.contains(scalar.getValue());
            content = isNull ? new YamlValue.Nothing() : new YamlValue.Scalar(scalar.getValue());
        } else {
            content = event.getEventId() == Event.ID.SequenceStart ? items(name, depth) : entries(depth);
        }
        YamlValue value = new YamlValue(name, place, place, content);
        event.getAnchor().ifPresent(anchor -> anchors.put(anchor.getValue(), new Anchored(value, values - before)));
        return value;
    }

    private YamlValue aliased(String anchor, Place place) {
        Anchored anchored = anchors.get(anchor);
        if (anchored == null) {
            throw place.error("the alias " + quoted("*" + anchor) + " names no anchor above it");
        }
        values += anchored.size();
        aliasedValues += anchored.size();
        if (aliasedValues > MAX_ALIASED_VALUES) {
            throw place.error("aliases expand to more than the limit of " + MAX_ALIASED_VALUES + " values");
        }
        return anchored.value();
    }

    private YamlValue.Content items(String name, int depth) {
        List<YamlValue> items = new ArrayList<>();
        while (!events.checkEvent(Event.ID.SequenceEnd)) {
            items.add(value(name, depth + 1));
        }
        events.next();
        return new YamlValue.Items(List.copyOf(items));
    }

    private YamlValue.Content entries(int depth) {
        Map<String, YamlValue> entries = new LinkedHashMap<>(4);
        while (!events.checkEvent(Event.ID.MappingEnd)) {
            YamlValue key = value("a key", depth + 1);
            String name = keys.computeIfAbsent(key.text(), text -> text);
            YamlValue earlier = entries.put(name, value(name, depth + 1).renamed(name, key.place()));
            if (earlier != null) {
                throw key.place()
                        .error(quoted(name) + " is given twice; the first is on line "
                                + earlier.keyPlace().line());
            }
        }
        events.next();
        return new YamlValue.Entries(entries);
    }

    private BadInputException syntaxError(MarkedYamlEngineException e) {
        Place place = place(e.getProblemMark());
        String problem = String.valueOf(e.getProblem());
        if (problem.contains("(TAB)")) {
            return place.error("YAML does not allow a tab here; indent with spaces");
        }
        // Text copied from a web page has them. YAML stumbles on that line, or on the next.
        List<String> nearby = source.text()
                .lines()
                .skip(Math.max(0, place.line() - 2))
                .limit(Math.min(2, place.line()))
                .toList();
        for (int index = 0; index < nearby.size(); index++) {
            if (nearby.get(index).indexOf(NO_BREAK_SPACE) >= 0) {
                return new Place(source.name(), Math.max(1, place.line() - 1) + index)
                        .error("this line has a no-break space (U+00A0); use an ordinary space");
            }
        }
        if (problem.contains("<block end>") || problem.contains("mapping values are not allowed")) {
            return place.error("not valid YAML: check the indentation of this line, and the colons on it and above it");
        }
        Place start = place(e.getContextMark());
        boolean beganEarlier = e.getContextMark().isPresent() && start.line() != place.line();
        return beganEarlier
                ? start.error("not valid YAML " + e.getContext() + ": " + problem + " on line " + place.line())
                : place.error("not valid YAML: " + problem);
    }

    private Place place(Optional<Mark> mark) {
        return new Place(source.name(), mark.map(Mark::getLine).orElse(0) + 1);
    }
}
