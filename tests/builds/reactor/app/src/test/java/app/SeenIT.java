package app;

public class SeenIT extends SeenTest {}
