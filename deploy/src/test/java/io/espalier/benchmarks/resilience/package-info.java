/**
 * Failures staged on real routers under numbered traffic, and what each costs. The end-to-end tests stage them to check
 * for loss and doubling, and {@code ./run bench} stages the same ones to time them. It uses only the lab.
 */
package io.espalier.benchmarks.resilience;
