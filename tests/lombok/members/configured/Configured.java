package configured;

@lombok.Data
@lombok.extern.java.Log
class Configured {
    final int mSize;
    boolean theOpen;
    int mXPos;
}

@lombok.Builder
class Assembled {
    int mX;
}
