package io.espalier.lab.network;

import static io.espalier.text.PlainText.quoted;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.config.yaml.BadInputException;
import io.espalier.config.yaml.Suggestion;
import java.util.ArrayList;
import java.util.List;

/** A cable of a lab, to be broken and mended. It joins a node to another, or to the switch of a LAN. */
public final class Cable {
    /** A classic BPF program that returns TC_ACT_STOLEN: the frame is gone, and its sender is told that it was sent. */
    private static final String SWALLOW = "bpf direct-action bytecode \"1,6 0 0 4\"";

    private final End near;
    private final End far;

    private record End(String namespace, String device) {
        void setLink(String state) {
            Tools.ip(List.of("link set dev " + device + " " + state), "-netns", namespace);
        }

        void tc(String command) {
            Tools.tc(List.of("qdisc replace dev " + device + " clsact", command), "-netns", namespace);
        }
    }

    private Cable(End near, End far) {
        this.near = near;
        this.far = far;
    }

    /** The cable at a node's interface {@code to-TOWARDS}. */
    public static Cable of(Lab lab, String node, String towards) {
        lab.requireNode(node);
        JsonNode links = lab.network().path("links");
        List<String> known = new ArrayList<>();
        for (int link = 0; link < links.size(); link++) {
            JsonNode ends = links.get(link).path("attachments");
            for (int member = 0; member < ends.size(); member++) {
                if (!ends.get(member).path("node").asText().equals(node)) {
                    continue;
                }
                String name = ends.get(member).path("name").asText().substring("to-".length());
                if (name.equals(towards)) {
                    End far = ends.size() == 2
                            ? end(lab, ends.get(1 - member))
                            : new End(lab.namespace(Wiring.SWITCHES).name(), Wiring.switchPort(link + 1, member + 1));
                    return new Cable(end(lab, ends.get(member)), far);
                }
                known.add(name);
            }
        }
        throw new BadInputException(
                node + " has no cable to " + quoted(towards) + "; " + Suggestion.among(known, towards));
    }

    /** Pulls the far plug, so that the node sees its carrier go. */
    public void cut() {
        far.setLink("down");
    }

    /** Loses every frame, first those that the node sends. Both ends keep their carrier. */
    public void silence() {
        for (End end : List.of(near, far)) {
            end.tc("filter replace dev " + end.device() + " egress pref 1 handle 1 " + SWALLOW);
        }
    }

    /** Undoes a cut or a silence, whichever end it was made from. */
    public void mend() {
        for (End end : List.of(near, far)) {
            end.tc("qdisc delete dev " + end.device() + " clsact");
            end.setLink("up");
        }
    }

    private static End end(Lab lab, JsonNode attachment) {
        return new End(
                lab.namespace(attachment.path("node").asText()).name(),
                attachment.path("device").asText());
    }
}
