/* A small controller with a state, a parameter file and checkpoints, to chain the plug-in to. */
#include <stdio.h>
#include <string.h>

static struct { float gain, integral; } state;

static int transfer(const char* path, int to_write) {
    FILE* const file = fopen(path, to_write ? "wb" : "rb");
    if (file == NULL) return -1;
    const size_t done =
        to_write ? fwrite(&state, sizeof state, 1, file) : fread(&state, sizeof state, 1, file);
    return fclose(file) == 0 && done == 1 ? 0 : -1;
}

static int read_gain(const char* path) {
    FILE* const file = fopen(path, "r");
    if (file == NULL) return -1;
    const int read = fscanf(file, "%f", &state.gain);
    fclose(file);
    return read == 1 ? 0 : -1;
}

void DISCON(float* swap, int* failure, const char* file_name, char* output_name, char* message) {
    (void)output_name;
    const int status = (int)swap[0];
    if ((size_t)swap[49] != strlen(file_name) + 1) *failure = -1;
    if (status == 0 && read_gain(file_name) != 0) *failure = -1;
    if (status <= -8 && transfer(file_name, status == -8) != 0) *failure = -1;
    if (*failure < 0) snprintf(message, (size_t)swap[48], "controller: no %s", file_name);
    if (status == -1) swap[46] = -1.0F;
    if (status < 0 || *failure < 0) return;

    const float error = swap[19] - 122.9F;
    state.integral += error * swap[2];
    swap[44] = state.gain * (error + state.integral);
    swap[46] = 43093.0F + error;
    swap[29] = 0.0F; /* Spoils a measurement, which the plug-in must have read by now. */
    if (swap[19] > 200.0F) {
        *failure = 2;
        snprintf(message, (size_t)swap[48], "controller: overspeed");
    }
}
