package mill;

public interface Stone {
    long turn(long grain);
}
