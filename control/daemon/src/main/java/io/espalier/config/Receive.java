package io.espalier.config;

import io.espalier.address.IpPrefix;
import io.espalier.shm.command.Treatment;
import java.util.List;

/**
 * Where the traffic of a tree that ends here goes.
 *
 * @param joinFor the groups whose listeners make this router ask for the tree
 */
public record Receive(List<String> interfaces, Treatment treatment, List<IpPrefix> joinFor) {}
