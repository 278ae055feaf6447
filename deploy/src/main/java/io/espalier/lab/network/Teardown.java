package io.espalier.lab.network;

import io.espalier.bindings.namespace.NetworkNamespace;
import io.espalier.text.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Removes what a lab has made, however far it got. */
final class Teardown {
    private static final Duration GRACE = Duration.ofSeconds(15);

    private final List<NetworkNamespace> namespaces;
    private final Set<Object> identities;

    Teardown(List<NetworkNamespace> namespaces) {
        this.namespaces = namespaces.stream()
                .filter(namespace -> Files.exists(namespace.file()))
                .toList();
        this.identities = this.namespaces.stream()
                .flatMap(namespace -> identity(namespace.file()).stream())
                .collect(Collectors.toSet());
    }

    /** Stops every process in the namespaces, which would otherwise keep them alive unseen, and deletes them. */
    void removeNamespaces() {
        if (!stopAll(ProcessHandle::destroy) && !stopAll(ProcessHandle::destroyForcibly)) {
            throw new Failure("the lab's processes " + processes() + " will not end; try again when they have");
        }
        Tools.ip(namespaces.stream()
                .map(namespace -> "netns delete " + namespace.name())
                .toList());
    }

    static void removeDirectory(Path directory) {
        try (Stream<Path> files = Files.walk(directory)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(file);
            }
        } catch (IOException e) {
            throw new Failure("cannot remove " + directory + ": " + e.getMessage(), e);
        }
    }

    /** Looks again and again, because a supervisor may start a process before its own signal arrives. */
    private boolean stopAll(Consumer<ProcessHandle> signal) {
        Set<ProcessHandle> signalled = new HashSet<>();
        return Patience.await(GRACE, () -> {
            List<ProcessHandle> running = processes();
            running.stream().filter(signalled::add).forEach(signal);
            return running.isEmpty();
        });
    }

    private List<ProcessHandle> processes() {
        // This command may itself have been started from a shell on one of the nodes.
        Set<ProcessHandle> spared = Stream.iterate(
                        Optional.of(ProcessHandle.current()),
                        Optional::isPresent,
                        last -> last.flatMap(ProcessHandle::parent))
                .flatMap(Optional::stream)
                .collect(Collectors.toSet());
        return ProcessHandle.allProcesses()
                .filter(process -> identity(Path.of("/proc/" + process.pid() + "/ns/net"))
                        .filter(identities::contains)
                        .isPresent())
                .filter(process -> !spared.contains(process))
                .toList();
    }

    private static Optional<Object> identity(Path namespace) {
        try {
            return Optional.of(
                    Files.readAttributes(namespace, BasicFileAttributes.class).fileKey());
        } catch (IOException gone) {
            return Optional.empty();
        }
    }
}
