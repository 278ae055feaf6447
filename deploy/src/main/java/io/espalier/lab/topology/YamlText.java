package io.espalier.lab.topology;

import io.espalier.config.yaml.YamlValue;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** Writes a document as a person would, so that a lab router's configuration can serve as a model for a real one. */
final class YamlText {
    private static final Pattern NUMBER = Pattern.compile("0|[1-9][0-9]{0,17}");
    private static final DumpSettings SETTINGS = DumpSettings.builder()
            .setSchema(new CoreSchema())
            .setIndicatorIndent(2)
            .setIndentWithIndicator(true)
            .setWidth(120)
            .build();

    private YamlText() {}

    static String of(YamlValue document) {
        return new Dump(SETTINGS).dumpToString(typed(document));
    }

    /** Numbers and flags as such, or the writer would quote them. */
    private static @Nullable Object typed(YamlValue value) {
        if (value.isEmpty()) {
            return null;
        }
        if (value.isList()) {
            return value.list().stream().map(YamlText::typed).toList();
        }
        if (value.isScalar()) {
            String text = value.text();
            if (text.equals("true") || text.equals("false")) {
                return Boolean.valueOf(text);
            }
            return NUMBER.matcher(text).matches() ? Long.valueOf(text) : text;
        }
        Map<String, @Nullable Object> entries = new LinkedHashMap<>();
        value.entries().forEach((key, entry) -> entries.put(key, typed(entry)));
        return entries;
    }
}
