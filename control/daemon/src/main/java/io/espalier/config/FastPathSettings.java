package io.espalier.config;

import io.espalier.config.yaml.YamlMapping;
import io.espalier.config.yaml.YamlValue;
import java.util.List;
import java.util.Optional;

/**
 * What is fixed for the life of the fast path process. What is empty is left to it.
 *
 * @param cores one pinned worker runs on each
 */
public record FastPathSettings(
        List<Integer> cores,
        Layout layout,
        Optional<Integer> memoryMib,
        Optional<Integer> tableMemoryMib,
        boolean hugePages) {
    private static final int HIGHEST_CORE = 1023;

    /** How several workers share the work. */
    public enum Layout {
        PARALLEL,
        PIPELINED
    }

    static FastPathSettings read(YamlMapping router, boolean hasNic) {
        YamlMapping section = router.section("fastpath", "cores", "layout", "memory", "table-memory", "huge-pages");
        Distinct distinct = new Distinct();
        List<Integer> cores = section.list("cores").stream()
                .map(value -> {
                    int core = value.integer(0, HIGHEST_CORE);
                    distinct.claim("core " + core, value.place());
                    return core;
                })
                .toList();
        Layout layout = section.get("layout", value -> value.choice(Layout.class), Layout.PARALLEL);
        if (layout == Layout.PIPELINED && cores.size() < 2) {
            throw section.required("layout").error("a pipeline needs at least two 'cores'");
        }
        boolean hugePages = section.get("huge-pages", YamlValue::flag, hasNic);
        if (hasNic && !hugePages) {
            throw section.required("huge-pages").error("a 'pci' port needs huge pages");
        }
        return new FastPathSettings(
                cores,
                layout,
                section.optional("memory").map(size -> size.as(Units::mebibytes)),
                section.optional("table-memory").map(size -> size.as(Units::mebibytes)),
                hugePages);
    }
}
