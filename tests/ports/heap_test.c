/* A program that uses the heap. That it does not link is what proves the others free of it. */
#include <stdlib.h>

void* volatile block;

int main(void) {
    block = malloc(1);
    return 0;
}
