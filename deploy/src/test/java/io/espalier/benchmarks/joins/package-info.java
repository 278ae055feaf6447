/** How long a host waits for a stream that its router must first join, on real routers in the lab. */
package io.espalier.benchmarks.joins;
