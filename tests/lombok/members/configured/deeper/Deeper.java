package configured.deeper;

import lombok.Data;
import lombok.experimental.NonFinal;

@Data
class Deeper {
    int mSize;
    @NonFinal boolean theOpen;
}
