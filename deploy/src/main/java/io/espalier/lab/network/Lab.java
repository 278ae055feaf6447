package io.espalier.lab.network;

import static io.espalier.text.PlainText.quoted;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.security.auth.module.UnixSystem;
import io.espalier.api.Json;
import io.espalier.bindings.namespace.NetworkNamespace;
import io.espalier.config.yaml.BadInputException;
import io.espalier.config.yaml.Suggestion;
import io.espalier.lab.topology.Network;
import io.espalier.lab.topology.Node;
import io.espalier.lab.topology.Topology;
import io.espalier.text.Failure;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One lab, known by its name. Its directory is its whole record, so any process can take over from the one that brought
 * it up. Each node's namespace is called LAB.NODE.
 */
public final class Lab {
    private static final Path LABS = Path.of("/run/espalier-lab");
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]{0,39}");
    private static final int FORMAT_VERSION = 1;
    private static final Duration TO_START_A_ROUTER = Duration.ofSeconds(30);

    private final String name;
    private final Map<String, Router> routers = new ConcurrentHashMap<>();

    /** The content of lab.json. */
    private record Description(int version, String name, Network network) {}

    /** The lab of this name, whether or not it is up. */
    public Lab(String name) {
        if (!NAME.matcher(name).matches()) {
            throw new BadInputException(quoted(name)
                    + " cannot be the name of a lab; give --name one of up to 40 letters, digits, '-' and '_'");
        }
        this.name = name;
    }

    /** The labs that are up, by name. */
    public static List<Lab> all() {
        String[] names = LABS.toFile().list();
        return Stream.of(names == null ? new String[0] : names)
                .filter(NAME.asMatchPredicate())
                .sorted()
                .map(Lab::new)
                .toList();
    }

    /** Where Espalier is installed. */
    public static Path home() {
        return Path.of(System.getProperty("espalier.home"));
    }

    public static void requireRoot() {
        if (new UnixSystem().getUid() != 0) {
            throw new Failure("only root can use a lab's network namespaces: run this with sudo");
        }
    }

    public String name() {
        return name;
    }

    public Path directory() {
        return LABS.resolve(name);
    }

    public boolean exists() {
        return Files.isDirectory(directory());
    }

    public NetworkNamespace namespace(String node) {
        return new NetworkNamespace(name + "." + node);
    }

    public Router router(String node) {
        return routers.computeIfAbsent(node, unused -> new Router(this, node));
    }

    /** The nodes and links, with their addresses. */
    public JsonNode network() {
        try {
            JsonNode description = Json.parse(Files.readAllBytes(descriptionFile()));
            if (description.path("version").asInt() != FORMAT_VERSION) {
                throw new Failure("lab " + name + " was made by another version of Espalier; use that one for it");
            }
            return description.path("network");
        } catch (IOException e) {
            throw new Failure("lab " + name + " is not whole; remove it with 'espalier lab down " + name + "'", e);
        }
    }

    public List<String> nodes() {
        return network().path("nodes").findValuesAsText("name");
    }

    public void requireNode(String node) {
        if (!nodes().contains(node)) {
            throw new BadInputException(
                    "lab " + name + " has no node " + quoted(node) + "; " + Suggestion.among(nodes(), node));
        }
    }

    /** A command that will run on a node, where {@code espalier} is this installation and concerns that node. */
    public ProcessBuilder command(String node, String... words) {
        List<String> command = new ArrayList<>(List.of(
                Tools.path("env"),
                "ESPALIER_DIR=" + directory().resolve(node),
                "PATH=" + home().resolve("bin") + ":" + Tools.searchPath(),
                "ip",
                "netns",
                "exec",
                namespace(node).name()));
        command.addAll(List.of(words));
        return new ProcessBuilder(command);
    }

    /** Builds the network and starts its routers, telling of each when it is ready. A failure leaves nothing behind. */
    public void up(Topology topology, Consumer<String> onReady) {
        wire(topology);
        start(topology.network(), onReady);
    }

    /** Starts the routers of a lab that has been wired. A failure takes the lab down. */
    public void start(Network network, Consumer<String> onReady) {
        orDown(() -> startRouters(network, onReady));
    }

    /** Builds the network and writes the routers' configurations, but starts no router. */
    public void wire(Topology topology) {
        Map<String, String> configurations = topology.configurations();
        requireRoot();
        Tools.requireAll();
        topology.igp().ifPresent(igp -> FrrDaemons.requireInstalled());
        claim(topology.network());
        orDown(() -> {
            configurations.forEach((router, text) -> router(router).write(text));
            topology.igp()
                    .ifPresent(igp -> topology.igpConfigurations(igp)
                            .forEach((router, text) -> new FrrDaemons(this, router).write(igp, text)));
            new Wiring(this, topology.network()).build();
        });
    }

    /** Gives the routers the settings of a topology that has the same nodes and links. Returns those that changed. */
    public List<String> apply(Topology topology) {
        Map<String, String> configurations = topology.configurations();
        requireRoot();
        if (!Json.parse(Json.compact(topology.network())).equals(network())) {
            throw new BadInputException("the nodes or links differ from those of lab " + name
                    + "; to change them, take the lab down and bring it up again");
        }
        List<String> changed = new ArrayList<>();
        configurations.forEach((router, text) -> {
            if (router(router).apply(text)) {
                changed.add(router);
            }
        });
        return changed;
    }

    /** Stops every process in the lab, and removes its namespaces and files. An interrupt does not cut this short. */
    public void down() {
        if (!exists()) {
            return;
        }
        boolean interrupted = Thread.interrupted();
        try {
            if (Files.exists(descriptionFile())) {
                new Teardown(namespaces(nodes())).removeNamespaces();
            }
            Teardown.removeDirectory(directory());
            // This fails, as it should, while another lab is up.
            LABS.toFile().delete();
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private void orDown(Runnable step) {
        try {
            step.run();
        } catch (RuntimeException e) {
            down();
            throw e;
        }
    }

    /** Records the lab before anything is made, so that {@link #down} removes all that is the lab's and nothing else. */
    private void claim(Network network) {
        List<NetworkNamespace> namespaces =
                namespaces(network.nodes().stream().map(Node::name).toList());
        for (NetworkNamespace namespace : namespaces) {
            if (!exists() && Files.exists(namespace.file())) {
                throw new Failure("there is already a namespace " + namespace.name() + "; give the lab another --name");
            }
        }
        try {
            Files.createDirectories(LABS);
            Files.createDirectory(directory());
            Files.write(descriptionFile(), Json.indented(new Description(FORMAT_VERSION, name, network)));
        } catch (FileAlreadyExistsException e) {
            throw new Failure(
                    "lab " + name + " is already up; remove it with 'espalier lab down " + name
                            + "', or give this one another --name",
                    e);
        } catch (IOException e) {
            throw new Failure("cannot write in " + LABS + ": " + e.getMessage(), e);
        }
    }

    private void startRouters(Network network, Consumer<String> onReady) {
        network.routers().forEach(node -> new FrrDaemons(this, node.name()).start());
        Map<Router, Process> starting = new LinkedHashMap<>();
        network.routers()
                .forEach(node ->
                        starting.put(router(node.name()), router(node.name()).start("run")));
        Duration limit = TO_START_A_ROUTER.multipliedBy(starting.size() + 1L);
        starting.forEach((router, process) -> {
            if (!Patience.await(limit, () -> !process.isAlive() || router.isReady()) || !process.isAlive()) {
                throw new Failure(router.name() + " did not start: " + router.lastLogLine());
            }
            onReady.accept(router.name());
        });
    }

    private List<NetworkNamespace> namespaces(List<String> nodes) {
        return Stream.concat(nodes.stream(), Stream.of(Wiring.SWITCHES))
                .map(this::namespace)
                .toList();
    }

    private Path descriptionFile() {
        return directory().resolve("lab.json");
    }
}
