package io.espalier.rsvp.engine.host;

import io.espalier.address.IpAddress;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The answer to a {@link RouteQuery}. A target that is in neither part is one that the constraints put out of reach.
 *
 * @param routes the strict hops to each target that can be reached
 * @param unknown the targets that the TE database does not hold
 */
public record RouteAnswer(Map<IpAddress, List<IpAddress>> routes, Set<IpAddress> unknown) {}
