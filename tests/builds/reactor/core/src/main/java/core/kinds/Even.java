package core.kinds;

public record Even() implements core.Sines.Kind {}
