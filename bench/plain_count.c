/* The baseline of files.py: reads an OpenFAST binary file of id 2 in large pieces, decodes each
 * channel, counts it with a stack, and prints its cycles and its DEL for m = 4 at 1 Hz. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { most_channels = 64, stack_size = 16384, rows_at_once = 4096, name_bytes = 10 };

typedef struct {
    float stack[stack_size];
    int size;
    int direction;
    float last;
    double cycles;
    double sum;
} Counter;

static Counter counters[most_channels];
static int16_t packed[rows_at_once * most_channels];

static void take(void* to, size_t size, size_t count, FILE* file) {
    if (fread(to, size, count, file) != count) exit(2);
}

static inline void add(Counter* counter, double range, double count) {
    const double square = range * range;
    counter->cycles += count;
    counter->sum += count * square * square;
}

static inline void turn(Counter* counter, float point) {
    int size = counter->size;
    for (; size >= 3; size -= 2) {
        const float* top = counter->stack + size - 1;
        const float inner = fabsf(top[0] - top[-1]);
        if (inner > fabsf(top[-1] - top[-2]) || inner > fabsf(point - top[0])) break;
        add(counter, inner, 1.0);
    }
    if (size == stack_size) exit(2);
    counter->stack[size] = point;
    counter->size = size + 1;
}

static void count(Counter* counter, const int16_t* values, int stride, int rows, double gain,
                  double bias) {
    const double scale = 1.0 / gain;
    float last = counter->size > 0 ? counter->last : (float)((values[0] - bias) * scale);
    int direction = counter->direction;
    for (int row = 0; row < rows; ++row) {
        const float sample = (float)((values[row * stride] - bias) * scale);
        if (direction > 0 ? sample < last : direction < 0 ? sample > last : sample != last) {
            turn(counter, last);
            direction = sample > last ? 1 : -1;
        }
        last = sample;
    }
    counter->last = last;
    counter->direction = direction;
}

int main(int argc, char** argv) {
    FILE* file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    if (file == NULL) return 2;
    int16_t id;
    int32_t channels, rows, description;
    double start_and_step[2];
    float gains[most_channels], biases[most_channels];
    take(&id, sizeof id, 1, file);
    take(&channels, sizeof channels, 1, file);
    take(&rows, sizeof rows, 1, file);
    if (id != 2 || channels < 1 || channels > most_channels) return 2;
    take(start_and_step, sizeof(double), 2, file);
    take(gains, sizeof(float), channels, file);
    take(biases, sizeof(float), channels, file);
    take(&description, sizeof description, 1, file);
    fseek(file, description + 2L * name_bytes * (channels + 1), SEEK_CUR);

    for (int left = rows; left > 0; left -= rows_at_once) {
        const int now = left < rows_at_once ? left : rows_at_once;
        take(packed, sizeof(int16_t) * channels, now, file);
        for (int i = 0; i < channels; ++i) {
            count(&counters[i], packed + i, channels, now, gains[i], biases[i]);
        }
    }
    for (Counter* counter = counters; counter < counters + channels; ++counter) {
        turn(counter, counter->last);
        for (int i = 1; i < counter->size; ++i) {
            add(counter, fabsf(counter->stack[i] - counter->stack[i - 1]), 0.5);
        }
        printf("%.1f %.17g\n", counter->cycles,
               pow(counter->sum / ((rows - 1) * start_and_step[1]), 0.25));
    }
    return fclose(file);
}
