package io.espalier.config;

import io.espalier.config.yaml.YamlMapping;
import io.espalier.config.yaml.YamlValue;
import io.espalier.rsvp.engine.config.Tunnel.Option;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads which of the drafts' signalling a tunnel uses, and refuses what that cannot carry. */
final class SignallingReader {
    private static final int HIGHEST_P2MP_ID = 0xFFFF;
    private static final String BRANCH_REOPTIMIZATION = "branch-reoptimization";
    private static final List<String> RFC_4875_FLAGS = List.of("integrity", "notify", BRANCH_REOPTIMIZATION);
    /** Each key, with the one value that needs nothing of RFC 4875. */
    private static final List<Map.Entry<String, String>> RFC_4875_CHOICES =
            List.of(Map.entry("protection", "none"), Map.entry("reoptimize", "whole-tree"));

    private enum Signalling {
        RFC4875,
        TREE_ERO,
        ASSOCIATED_P2P
    }

    private SignallingReader() {}

    /** @param drafts whether {@code rsvp.drafts} is set */
    static Set<Option> options(YamlMapping tunnel, boolean drafts) {
        Signalling signalling = tunnel.get("signalling", kind -> kind.choice(Signalling.class), Signalling.RFC4875);
        if (signalling != Signalling.RFC4875) {
            requireDraftTree(tunnel, "signalling", drafts);
            refuseWhatNeedsRfc4875(tunnel);
            return Set.of(signalling == Signalling.TREE_ERO ? Option.TREE_ERO : Option.ASSOCIATED_P2P);
        }
        if (tunnel.get(BRANCH_REOPTIMIZATION, YamlValue::flag, false)) {
            requireDraftTree(tunnel, BRANCH_REOPTIMIZATION, drafts);
            return Set.of(Option.BRANCH_REOPTIMIZATION);
        }
        return Set.of();
    }

    private static void requireDraftTree(YamlMapping tunnel, String key, boolean drafts) {
        if (!drafts) {
            throw tunnel.required(key).error("this is pre-standard signalling; set 'drafts: true' under 'rsvp'");
        }
        if (!tunnel.has("p2mp-id")) {
            throw tunnel.required(key).error("this is for trees, and a tree has a 'p2mp-id' in place of a 'tunnel-id'");
        }
    }

    private static void refuseWhatNeedsRfc4875(YamlMapping tunnel) {
        String cure = "; change it, or use 'signalling: rfc4875'";
        YamlValue id = tunnel.required("p2mp-id");
        if (id.longInteger(0, TunnelReader.HIGHEST_P2MP_ID) > HIGHEST_P2MP_ID) {
            throw id.error("this signalling has no room for an ID above " + HIGHEST_P2MP_ID + cure);
        }
        for (String key : RFC_4875_FLAGS) {
            if (tunnel.get(key, YamlValue::flag, false)) {
                throw tunnel.required(key).error("this signalling cannot ask for that" + cure);
            }
        }
        for (Map.Entry<String, String> choice : RFC_4875_CHOICES) {
            if (!tunnel.get(choice.getKey(), YamlValue::text, choice.getValue()).equalsIgnoreCase(choice.getValue())) {
                throw tunnel.required(choice.getKey()).error("this signalling allows only " + choice.getValue() + cure);
            }
        }
    }
}
