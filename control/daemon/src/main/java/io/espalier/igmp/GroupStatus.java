package io.espalier.igmp;

import io.espalier.address.IpAddress;
import java.time.Duration;

/**
 * A group that has listeners on a link.
 *
 * @param version that of its oldest listener
 * @param expires the time until it is forgotten, unless a listener reports it again
 */
public record GroupStatus(IpAddress group, Filter filter, Version version, IpAddress lastReporter, Duration expires) {}
