package dev.offstage.internal.agent;

/**
 * An agent's CLI, and how to install it if the {@code PATH} has none at {@code version} or later.
 *
 * <p>npm runs no install scripts. In {@code npmPackage} and {@code executable}, {@code {os}} stands
 * for {@code linux} or {@code darwin} and {@code {cpu}} for {@code x64} or {@code arm64}.
 *
 * @param command its name on the {@code PATH}
 * @param executable the file to run, under {@code node_modules}
 * @param oldestNode the oldest Node that it runs on, such as {@code 22.19}; empty if it is native
 */
public record Program(
    String command, String npmPackage, String version, String executable, String oldestNode) {}
