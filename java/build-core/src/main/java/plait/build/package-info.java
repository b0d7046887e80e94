/**
 * What the Maven and Gradle plugins share. Nothing here is meant for other callers.
 *
 * <p>{@link plait.build.Optimiser} turns a compiled module into an {@link plait.build.Overlay} of rewritten classes,
 * and {@link plait.build.Archive} lays that over a jar that the build has made from the original ones. No other part
 * of the build ever sees a rewritten source, or a changed class folder.
 */
package plait.build;
