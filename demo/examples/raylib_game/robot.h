/* A skinned character and its walk, made as LoadModel() and LoadModelAnimations() would. */
#ifndef ROBOT_H
#define ROBOT_H

#include <raylib.h>

Model GenRobot(void); /* 1.8 m tall, facing +Z */
ModelAnimation GenRobotWalk(Model robot);

#endif
