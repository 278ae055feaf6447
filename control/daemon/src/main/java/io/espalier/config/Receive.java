package io.espalier.config;

import io.espalier.shm.command.Treatment;
import java.util.List;

/** Where the traffic of a tree that ends here goes. */
public record Receive(List<String> interfaces, Treatment treatment) {}
